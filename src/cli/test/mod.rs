//! `clipview test`: each scene against the snapshot beside it.

mod find;

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use super::args::TestArguments;
use super::format::OutputFormat;
use super::render::{DEFAULT_SIZE, canvas};
use super::still::Still;
use super::{Outcome, compare, complain, print, warn};
use crate::error::{Error, printable};
use crate::import::read_file;
use crate::output;
use crate::scene::Scene;
use crate::theme::Theme;

/// As much as the main thread has, since the walk goes as deep as the scene.
const STACK: usize = 8 << 20;

enum Verdict {
    Same,
    /// With a picture of the difference.
    Different(String),
    Missing,
    Written,
    Failed(Error),
    /// Themes are RON files too.
    NoScene,
}

struct Case {
    scene: PathBuf,
    warnings: Vec<String>,
    verdict: Verdict,
}

pub(super) fn run(arguments: &TestArguments) -> Result<Outcome, Error> {
    if arguments.picture.asks_for_pixels() {
        return Err(Error::new("a snapshot is text, and has no pixels; see `render --compare` for a PNG"));
    }
    let cases = in_parallel(&find::scenes(&arguments.paths)?, |scene| Case::run(scene, arguments))?;
    for case in &cases {
        case.report()?;
    }
    let count = |is_so: fn(&Verdict) -> bool| cases.iter().filter(|case| is_so(&case.verdict)).count();
    let [same, different, missing, written, failed] = [
        count(|verdict| matches!(verdict, Verdict::Same)),
        count(|verdict| matches!(verdict, Verdict::Different(_))),
        count(|verdict| matches!(verdict, Verdict::Missing)),
        count(|verdict| matches!(verdict, Verdict::Written)),
        count(|verdict| matches!(verdict, Verdict::Failed(_))),
    ];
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

/// In the order of `scenes`. The threads are not the pool's, since a load waits for work of its own there.
fn in_parallel(scenes: &[PathBuf], run: impl Fn(&Path) -> Case + Sync) -> Result<Vec<Case>, Error> {
    let next = AtomicUsize::new(0);
    let work = || {
        std::iter::from_fn(|| scenes.get(next.fetch_add(1, Ordering::Relaxed)))
            .map(|scene| run(scene))
            .collect::<Vec<Case>>()
    };
    let mut cases = thread::scope(|scope| {
        let start =
            |_| thread::Builder::new().stack_size(STACK).spawn_scoped(scope, work).map_err(Error::new);
        let workers = (0..rayon::current_num_threads()).map(start).collect::<Result<Vec<_>, Error>>()?;
        let finish = |worker: thread::ScopedJoinHandle<'_, Vec<Case>>| {
            worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        };
        Ok::<Vec<Case>, Error>(workers.into_iter().flat_map(finish).collect())
    })?;
    cases.sort_by(|a, b| a.scene.cmp(&b.scene));
    Ok(cases)
}

impl Case {
    fn run(path: &Path, arguments: &TestArguments) -> Self {
        let mut warnings = Vec::new();
        let verdict = match Scene::load(path) {
            Ok(scene) => {
                let (picture, size) = (&arguments.picture, arguments.picture.size.unwrap_or(DEFAULT_SIZE));
                let still = Still::quietly(&scene, &picture.overrides().view(&scene), picture, || {
                    canvas(picture, size)
                });
                warnings.extend(scene.warnings().map(str::to_owned));
                warnings.extend(
                    still.misses_scene.then(|| format!("{}: nothing is in view", printable(path.display()))),
                );
                judge(&find::snapshot_of(path), &still.device.to_string(), arguments)
                    .unwrap_or_else(Verdict::Failed)
            }
            Err(_) if read_file(path).is_ok_and(|bytes| Theme::parse(&bytes).is_ok()) => Verdict::NoScene,
            Err(error) => Verdict::Failed(error),
        };
        Self { scene: path.to_owned(), warnings, verdict }
    }

    fn report(&self) -> Result<Outcome, Error> {
        let [scene, snapshot] =
            [&self.scene, &find::snapshot_of(&self.scene)].map(|path| printable(path.display()));
        self.warnings.iter().for_each(|warning| warn(warning));
        match &self.verdict {
            Verdict::Same | Verdict::NoScene => {}
            Verdict::Different(picture) => {
                return print(&format!("{scene} differs from {snapshot}:\n{picture}\n"));
            }
            Verdict::Missing => return print(&format!("{scene} has no snapshot {snapshot}\n")),
            Verdict::Written => return print(&format!("Wrote {snapshot}\n")),
            Verdict::Failed(error) => complain(error),
        }
        Ok(Outcome::Done)
    }
}

fn judge(snapshot: &Path, frame: &str, arguments: &TestArguments) -> Result<Verdict, Error> {
    let verdict = if fs::symlink_metadata(snapshot).is_ok() {
        let difference = read_file(snapshot)
            .and_then(|saved| compare::difference(&saved, frame.as_bytes(), OutputFormat::Text));
        difference
            .map_err(|error| error.in_file(snapshot.display()))?
            .map_or(Verdict::Same, Verdict::Different)
    } else {
        Verdict::Missing
    };
    match verdict {
        Verdict::Different(_) | Verdict::Missing if arguments.update => {
            output::replace(snapshot, frame.as_bytes()).map(|()| Verdict::Written)
        }
        _ => Ok(verdict),
    }
}
