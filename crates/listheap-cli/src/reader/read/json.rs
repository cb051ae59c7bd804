//! Reads JSON Lines: one object a line, and the value in one of its fields.

use anyhow::{Result, anyhow, bail, ensure};

use super::values::Values;
use crate::reader::plan::{JsonLines, Plan};
use crate::reader::syntax::clean::Cleaner;
use crate::reader::syntax::field::Field;
use crate::reader::syntax::json::{Invalid, find, text};
use crate::reader::text::is_blank;
use crate::reader::{Level, Mark, Remarks, Tally, cell_text, quoted};

#[derive(Default)]
pub(super) struct JsonReader {
    plan: JsonLines,
    cleaner: Cleaner,
    allows_broken: bool,
    broken: Tally,
    is_found: bool,
    without_field: Tally,
    not_objects: Tally,
    /// The line and the column at which an object stopped short. Unless broken JSON is
    /// allowed, only the last line may.
    cut_off: Option<(u64, usize)>,
}

impl JsonReader {
    pub(super) fn new(json: JsonLines, plan: &Plan) -> Self {
        Self {
            cleaner: Cleaner::new(json.has_containers),
            plan: json,
            allows_broken: plan.skips_unreadable,
            ..Self::default()
        }
    }

    pub(super) fn take(&mut self, whole: &[u8], line: u64, values: &mut Values) -> Result<()> {
        if let Some((line, column)) = self.cut_off {
            return Err(invalid(line, column));
        }
        let (container, object) = match whole {
            [b'{', ..] => (None, whole),
            _ => self.cleaner.clean(whole),
        };
        if !object.trim_ascii_start().starts_with(b"{") {
            if !is_blank(object) {
                self.not_objects.add(line);
            }
            return Ok(());
        }
        let (plan, object) = (&self.plan, object.trim_ascii_end());
        // A name may be written in a legacy code page.
        let decoded = (!plan.path.is_ascii()).then(|| cell_text(object));
        let object = decoded.as_deref().map_or(object, str::as_bytes);
        let json = match find(object, plan.path.as_bytes()) {
            Ok(None | Some(b"null")) => {
                self.without_field.add(line);
                return Ok(());
            }
            Ok(Some(json)) => json,
            Err(_) if self.allows_broken => {
                self.broken.add(line);
                let found = [&plan.date_path, &Some(plan.path.clone())].map(|path| {
                    let field = Field::new(path.as_ref()?.rsplit('.').next()?.as_bytes());
                    // A value at the very end may have been cut short.
                    field.value(object).filter(|span| span.end < object.len())
                });
                if found[1].is_none() || found[0].is_some() != plan.date_path.is_some() {
                    return Ok(());
                }
                self.is_found = true;
                let parts = Vec::from_iter(found.into_iter().flatten().map(|span| &object[span]));
                return values.take(&parts.join(&b' '), line);
            }
            Err(Invalid(valid)) if valid == object.len() => {
                self.cut_off = Some((line, valid));
                return Ok(());
            }
            Err(Invalid(valid)) => return Err(invalid(line, valid + 1)),
        };
        self.is_found = true;
        let text_at = |path: &String| {
            let json = find(object, path.as_bytes()).ok()?;
            json.filter(|&json| json != b"null").map(text)
        };
        if let Some(path) = &plan.key_path {
            let container = container.filter(|_| path == Cleaner::KEY);
            values.set_key(text_at(path).as_deref().or(container))?;
        }
        match (json[0], plan.date_path.as_ref().and_then(text_at)) {
            (b'{' | b'[', _) if !values.skips_unreadable() => bail!(
                "line {line}: {} is not one value; --column a.b takes a field of an object",
                quoted(&cell_text(json))
            ),
            (b'"', Some(date)) => values.take(&[date, text(json)].join(&b' '), line),
            (b'"', None) => values.take(&text(json), line),
            _ => {
                values.numbers.mark.get_or_insert((Mark::Point, Some(line)));
                values.take(json, line)
            }
        }
    }

    pub(super) fn report(&self, remarks: &mut Remarks, is_end: bool) -> Result<()> {
        let (path, all) = (quoted(&self.plan.path), &self.plan.all_paths);
        ensure!(
            self.is_found || !is_end,
            "no line has a field {path}; the fields are {all}"
        );
        if let Some((line, _)) = self.cut_off {
            let last = format!("line {line}, the last, which is cut off");
            remarks.add(Level::NoValue, last);
        }
        remarks.count(Level::Warning, &self.broken,
            "line of broken JSON @: each is placed by its time if that can be read, and stays with the entry above if not",
        );
        let without = format!("object without {path} @");
        remarks.count(Level::NoValue, &self.without_field, &without);
        remarks.count(Level::NoValue, &self.not_objects, "line of other text");
        Ok(())
    }
}

fn invalid(line: u64, column: usize) -> anyhow::Error {
    anyhow!(
        "line {line}: it is not valid JSON, at column {column}; --pattern takes a value from any line"
    )
}
