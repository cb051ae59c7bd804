//! Laps on request, so that two builds can take turns.
//!
//! For each row, the serving build prints an [`Offer`] as a line of JSON. It then answers each line
//! that names a contender with that one's [`Lap`], until an empty line sends it on to the next row.

use std::io::{self, BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};

use anyhow::{Context, Result, ensure};
use listheap_bench::race::{Contender, Lap, Role, Row};
use serde::{Deserialize, Serialize};

use crate::Args;

/// How the names of other people's contenders start, where a row only shows them.
/// One that is missing here costs time, and nothing else.
const OTHERS: [&str; 7] = [
    "std",
    "tokio",
    "orx",
    "BTreeMap",
    "wheel",
    "pathfinding",
    "petgraph",
];

/// A row, and listheap's contenders in it.
#[derive(Serialize, Deserialize)]
pub(crate) struct Offer {
    pub(crate) id: String,
    /// What a lap's cost is divided by.
    pub(crate) per: f64,
    pub(crate) contenders: Vec<String>,
}

fn is_ours(contender: &Contender<'_>) -> bool {
    match contender.role {
        Role::Subject => true,
        Role::Peer => contender.name.ends_with("ListHeap"),
        Role::Aside => !OTHERS.iter().any(|other| contender.name.starts_with(other)),
    }
}

pub(crate) fn serve(row: &Row, per: f64, mut contenders: Vec<Contender<'_>>) {
    contenders.retain(is_ours);
    let offer = Offer {
        id: row.id(),
        per,
        contenders: contenders.iter().map(|it| it.name.to_owned()).collect(),
    };
    println!("{}", serde_json::json!(offer));
    for name in io::stdin().lines().map_while(Result::ok) {
        match contenders.iter_mut().find(|it| it.name == name) {
            Some(contender) => println!("{}", serde_json::json!((contender.run)())),
            None => return,
        }
    }
    // Whoever asked has gone.
    std::process::exit(1);
}

/// A build that serves laps, in a process of its own.
pub(crate) struct Server {
    process: Child,
    requests: ChildStdin,
    replies: BufReader<ChildStdout>,
}

impl Server {
    pub(crate) fn start(binary: &Path, args: &Args) -> Result<Self> {
        let mut process = Command::new(binary)
            .arg("--serve")
            .arg(format!("--shrink={}", args.shrink))
            .arg(format!("--seed={}", args.seed))
            .args(args.skip.iter().map(|start| format!("--skip={start}")))
            .arg("--")
            .args(&args.filters)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .with_context(|| format!("cannot start {}", binary.display()))?;
        Ok(Self {
            requests: process.stdin.take().context("no pipe to the build")?,
            replies: BufReader::new(process.stdout.take().context("no pipe from the build")?),
            process,
        })
    }

    /// Waits for the next row, which is `None` after the last.
    pub(crate) fn offer(&mut self) -> Result<Option<Offer>> {
        let mut line = String::new();
        if self.replies.read_line(&mut line)? > 0 {
            return Ok(Some(serde_json::from_str(&line)?));
        }
        let status = self.process.wait()?;
        ensure!(status.success(), "a build ended with {status}");
        Ok(None)
    }

    pub(crate) fn lap(&mut self, contender: &str) -> Result<Lap> {
        writeln!(self.requests, "{contender}")?;
        let mut line = String::new();
        self.replies.read_line(&mut line)?;
        serde_json::from_str(&line).with_context(|| format!("{contender} did not finish a lap"))
    }

    pub(crate) fn leave_row(&mut self) -> Result<()> {
        Ok(writeln!(self.requests)?)
    }
}
