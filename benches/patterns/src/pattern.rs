//! A pattern of use: a first filling, and a period of phases that repeats.

use std::fmt;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg as Rng;

use crate::keys::{Keys, log_uniform};

/// One step of a phase.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    Push,
    Pop,
    /// A pop, then a push.
    Hold,
    Remove,
    /// Gives an item a new key.
    Update,
    /// Adds to an item's key.
    Postpone,
    /// Adds one to an item's key, as to a counter.
    Increment,
    DecreaseKey,
}

impl Action {
    const PLAIN: &[Self] = &[Self::Push, Self::Push, Self::Pop, Self::Hold];
    const BY_HANDLE: &[Self] = &[
        Self::Remove,
        Self::Update,
        Self::Postpone,
        Self::DecreaseKey,
    ];
}

/// Which item an action by handle takes.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Target {
    Any,
    EachInTurn,
    Recent,
    Least,
    /// A few items often, and most items seldom.
    Popular,
}

/// What decides between items of one key.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Ties {
    ByArrival,
    Shuffled,
    /// Nothing. Heaps may then pop different items, so this does not go with handles.
    Equal,
}

/// How a period ends. After any of them, an empty heap is filled again.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Ending {
    /// Pops to so many items below the first filling, and pushes back up to it.
    Refill(u64),
    /// Pops until there are so many items fewer than when the period began.
    Shrink(u64),
    /// Pops a quarter of what the period gained.
    Grow,
}

/// So many steps, each one of `actions`, drawn at random.
#[derive(Debug)]
pub(crate) struct Phase {
    pub(crate) steps: u64,
    pub(crate) actions: Vec<Action>,
    pub(crate) keys: Keys,
    pub(crate) target: Target,
}

impl Phase {
    fn random(rng: &mut Rng, size: u64, with_handles: bool) -> Self {
        let kinds = [1, 1, 1, 2, 3, 6][rng.random_range(0..6)];
        let action = |_| {
            let by_handle = with_handles && rng.random_bool(0.5);
            let actions = [Action::PLAIN, Action::BY_HANDLE][usize::from(by_handle)];
            actions[rng.random_range(0..actions.len())]
        };
        let actions = (0..kinds).map(action).collect();
        // A heap's thresholds are mostly tens to thousands of items, or a share of its length.
        let steps = match rng.random_range(0..4) {
            0 => log_uniform(rng, 30, 3_000),
            1 => log_uniform(rng, 1, 2 * size),
            _ => log_uniform(rng, size.div_ceil(40), size / 2),
        };
        let target = match rng.random_range(0..5) {
            0..2 => Target::Any,
            2 => Target::EachInTurn,
            3 => Target::Recent,
            _ => Target::Least,
        };
        Self {
            steps,
            actions,
            keys: Keys::random(rng),
            target,
        }
    }

    fn uses_handles(&self) -> bool {
        (self.actions.iter()).any(|action| !Action::PLAIN.contains(action))
    }
}

/// Everything about a pattern follows from its number.
#[derive(Debug)]
pub(crate) struct Pattern {
    pub(crate) number: u64,
    /// How many items the first filling pushes.
    pub(crate) size: u64,
    /// The keys of that filling, and of each refilling.
    pub(crate) standing: Keys,
    pub(crate) phases: Vec<Phase>,
    pub(crate) ending: Ending,
    pub(crate) ties: Ties,
}

impl Pattern {
    pub(crate) fn numbered(number: u64) -> Self {
        let rng = &mut Rng::seed_from_u64(number);
        let size = match rng.random_bool(0.5) {
            true => log_uniform(rng, 1_000, 30_000),
            false => log_uniform(rng, 10, 200_000),
        };
        let with_handles = rng.random_bool(0.5);
        let mut phases: Vec<Phase> = (0..[1, 1, 2, 2, 3, 4][rng.random_range(0..6)])
            .map(|_| Phase::random(rng, size, with_handles))
            .collect();
        // Bursts are the commonest shape of a load.
        if rng.random_bool(0.4) {
            phases[0].actions = vec![Action::Push];
        }
        // Chance alone seldom puts a crowd behind all else, as long timeouts wait behind short ones.
        let mut standing = match rng.random_bool(0.3) {
            true => Keys::far_cluster(rng),
            false => Keys::random(rng),
        };
        let ending = match rng.random_range(0..10) {
            0 => Ending::Refill(0),
            1 => Ending::Refill(1),
            2..4 => Ending::Refill(log_uniform(rng, 2, size)),
            4 => Ending::Refill(size),
            5..8 => Ending::Shrink(1),
            8 => Ending::Shrink(log_uniform(rng, 2, size)),
            _ => Ending::Grow,
        };
        let ties = match rng.random_range(0..4) {
            0 => Ties::Shuffled,
            1 if !with_handles => Ties::Equal,
            _ => Ties::ByArrival,
        };
        // Counters: small steps among many equal keys.
        if with_handles && rng.random_bool(0.2) {
            standing = Keys::few(rng);
            phases.push(Phase {
                steps: log_uniform(rng, size, 20 * size).min(100_000),
                actions: vec![Action::Increment],
                keys: standing,
                target: [Target::Any, Target::Popular, Target::Least][rng.random_range(0..3)],
            });
        }
        Self {
            number,
            size,
            standing,
            phases,
            ending,
            ties,
        }
    }

    pub(crate) fn uses_handles(&self) -> bool {
        self.phases.iter().any(Phase::uses_handles)
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (size, standing, ties) = (self.size, self.standing, self.ties);
        write!(f, "{size} items at {standing}; ties {ties:?}; each period:")?;
        for phase in &self.phases {
            write!(f, "\n        {} of {:?}", phase.steps, phase.actions)?;
            if phase.uses_handles() {
                write!(f, " on {:?}", phase.target)?;
            }
            let takes_no_key = |action: &Action| {
                matches!(action, Action::Pop | Action::Remove | Action::Increment)
            };
            if !phase.actions.iter().all(takes_no_key) {
                write!(f, " at {}", phase.keys)?;
            }
        }
        f.write_str("\n        pop ")?;
        match self.ending {
            Ending::Refill(dip) => write!(f, "down to {}, and refill", size - dip),
            Ending::Shrink(loss) => write!(f, "what the period gained, and {loss} more"),
            Ending::Grow => write!(f, "a quarter of what the period gained"),
        }
    }
}
