//! `clipview test`: each scene against the snapshot beside it.

mod find;

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use super::args::TestArguments;
use super::compare;
use super::console::{Outcome, print, print_error, warn};
use super::format::OutputFormat;
use super::render::canvas;
use super::still::{DEFAULT_SIZE, Still};
use crate::error::{Error, printable};
use crate::import::read_file;
use crate::output;
use crate::scene::{Loader, Source};
use crate::theme::Theme;

/// Workers get the main thread's stack size, since the scene traversal recurses as deep as the scene.
const STACK_SIZE: usize = 8 << 20;

enum TestVerdict {
    Same,
    /// Holds a picture of the difference.
    Different(String),
    Missing,
    Written,
    Failed(Error),
    /// The file is a theme, which is RON too.
    NotAScene,
}

struct TestCase {
    scene: PathBuf,
    warnings: Vec<String>,
    verdict: TestVerdict,
}

pub(super) fn run(arguments: &TestArguments) -> Result<Outcome, Error> {
    if arguments.picture.asks_for_pixels() {
        return Err(Error::new("a snapshot is text, and has no pixels; see `render --compare` for a PNG"));
    }
    let cases = in_parallel(&find::scenes(&arguments.paths)?, |scene| TestCase::run(scene, arguments))?;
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
    let total = same + different + missing + written + failed;
    if total == 0 {
        return Err(Error::new("there is no scene to test there; `clipview new my.ron` writes one"));
    }
    let totals = [
        (same, "passed"),
        (different, "different"),
        (missing, "without a snapshot"),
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
    Ok(match [failed, different + missing] {
        [0, 0] => Outcome::Done,
        [0, _] => Outcome::Different,
        _ => Outcome::BadInput,
    })
}

/// Runs every scene, and sorts the cases by path. Avoids rayon's pool, since a load waits for work there.
fn in_parallel(scenes: &[PathBuf], run: impl Fn(&Path) -> TestCase + Sync) -> Result<Vec<TestCase>, Error> {
    let next = AtomicUsize::new(0);
    let work = || {
        std::iter::from_fn(|| scenes.get(next.fetch_add(1, Ordering::Relaxed)))
            .map(|scene| run(scene))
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
    cases.sort_by(|a, b| a.scene.cmp(&b.scene));
    Ok(cases)
}

impl TestCase {
    fn run(path: &Path, arguments: &TestArguments) -> Self {
        let mut warnings = Vec::new();
        let verdict = match Loader::with_options(arguments.picture.input.options())
            .load(&Source::File(path.to_owned()))
        {
            Ok(scene) => {
                let picture = &arguments.picture;
                let size = picture.size.unwrap_or(DEFAULT_SIZE);
                let view = picture.overrides().view(&scene);
                let still = Still::without_warning(&scene, &view, picture, || canvas(picture, size));
                warnings.extend(scene.warnings().map(str::to_owned));
                if still.misses_scene {
                    warnings.push(format!("{}: nothing is in view", printable(path.display())));
                }
                judge(&find::snapshot_of(path), &still.device.to_string(), arguments)
                    .unwrap_or_else(TestVerdict::Failed)
            }
            Err(_) if read_file(path).is_ok_and(|bytes| Theme::parse(&bytes).is_ok()) => {
                TestVerdict::NotAScene
            }
            Err(error) => TestVerdict::Failed(error),
        };
        Self { scene: path.to_owned(), warnings, verdict }
    }

    fn report(&self) -> Result<(), Error> {
        let scene = printable(self.scene.display());
        let snapshot = printable(find::snapshot_of(&self.scene).display());
        for warning in &self.warnings {
            warn(warning);
        }
        match &self.verdict {
            TestVerdict::Same | TestVerdict::NotAScene => {}
            TestVerdict::Different(picture) => {
                print(&format!("{scene} differs from {snapshot}:\n{picture}\n"))?
            }
            TestVerdict::Missing => print(&format!("{scene} has no snapshot {snapshot}\n"))?,
            TestVerdict::Written => print(&format!("Wrote {snapshot}\n"))?,
            TestVerdict::Failed(error) => print_error(error),
        }
        Ok(())
    }
}

fn judge(snapshot: &Path, frame: &str, arguments: &TestArguments) -> Result<TestVerdict, Error> {
    let verdict = if fs::symlink_metadata(snapshot).is_ok() {
        let difference = read_file(snapshot)
            .and_then(|saved| compare::difference(&saved, frame.as_bytes(), OutputFormat::Text))
            .map_err(|error| error.in_file(snapshot.display()))?;
        difference.map_or(TestVerdict::Same, TestVerdict::Different)
    } else {
        TestVerdict::Missing
    };
    match verdict {
        TestVerdict::Different(_) | TestVerdict::Missing if arguments.update => {
            output::replace(snapshot, frame.as_bytes()).map(|()| TestVerdict::Written)
        }
        _ => Ok(verdict),
    }
}
