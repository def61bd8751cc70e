//! `clipview test`: each scene against the snapshot beside it.

mod case;
mod find;
mod named;

use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

pub(super) use named::typed_options;

use super::args::TestArguments;
use super::console::{Outcome, print};
use crate::error::Error;
use case::{TestCase, TestVerdict};
use find::Subject;

/// Workers get the main thread's stack size, since the scene traversal recurses as deep as the scene.
const STACK_SIZE: usize = 8 << 20;

pub(super) fn run(arguments: &TestArguments) -> Result<Outcome, Error> {
    if arguments.picture.asks_for_pixels() {
        return Err(Error::new("a snapshot is text, and has no pixels; see `render --compare` for a PNG"));
    }
    let subjects = find::subjects(&arguments.paths, arguments.name.as_deref())?;
    let cases = in_parallel(&subjects, |subject| TestCase::run(subject, arguments))?;
    for case in &cases {
        case.report()?;
    }
    let count =
        |is_counted: fn(&TestVerdict) -> bool| cases.iter().filter(|case| is_counted(&case.verdict)).count();
    let same = count(|verdict| matches!(verdict, TestVerdict::Same));
    let different = count(|verdict| matches!(verdict, TestVerdict::Different(_)));
    let missing = count(|verdict| matches!(verdict, TestVerdict::Missing));
    let written = count(|verdict| matches!(verdict, TestVerdict::Written));
    let failed = count(|verdict| matches!(verdict, TestVerdict::Failed(_)));
    let orphaned = count(|verdict| matches!(verdict, TestVerdict::Orphaned));
    let total = same + different + missing + orphaned + written + failed;
    if total == 0 {
        return Err(Error::new("there is no scene to test there; `clipview new my.ron` writes one"));
    }
    let totals = [
        (same, "passed"),
        (different, "different"),
        (missing, "without a snapshot"),
        (orphaned, "whose file is gone"),
        (written, "written"),
        (failed, "with errors"),
    ];
    let totals: Vec<String> = totals
        .iter()
        .filter(|(count, _)| *count > 0)
        .map(|(count, what)| format!("{count} {what}"))
        .collect();
    let advice = if different + missing > 0 { "; --update accepts the new pictures" } else { "" };
    print(&format!("{total} scene{}: {}{advice}\n", if total == 1 { "" } else { "s" }, totals.join(", ")))?;
    Ok(match [failed, different + missing + orphaned] {
        [0, 0] => Outcome::Done,
        [0, _] => Outcome::Different,
        _ => Outcome::BadInput,
    })
}

/// Runs every subject, and sorts the cases by path. Avoids rayon's pool, since a load waits for work there.
fn in_parallel(
    subjects: &[Subject],
    run: impl Fn(&Subject) -> TestCase + Sync,
) -> Result<Vec<TestCase>, Error> {
    let next = AtomicUsize::new(0);
    let work = || {
        std::iter::from_fn(|| subjects.get(next.fetch_add(1, Ordering::Relaxed)))
            .map(&run)
            .collect::<Vec<TestCase>>()
    };
    let mut cases = thread::scope(|scope| {
        let start =
            |_| thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, work).map_err(Error::new);
        let workers = (0..rayon::current_num_threads()).map(start).collect::<Result<Vec<_>, Error>>()?;
        let finish = |worker: thread::ScopedJoinHandle<'_, Vec<TestCase>>| {
            worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        };
        Ok::<Vec<TestCase>, Error>(workers.into_iter().flat_map(finish).collect())
    })?;
    cases.sort_by(|a, b| a.subject.cmp(&b.subject));
    Ok(cases)
}
