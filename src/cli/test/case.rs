//! One picture against its snapshot.

use std::fs;

use unicode_width::UnicodeWidthStr;

use super::find::Subject;
use super::named::{NamedSnapshot, arguments_of};
use crate::cli::args::{PictureArguments, TestArguments};
use crate::cli::compare;
use crate::cli::console::{print, print_error, warn};
use crate::cli::figures::Figures;
use crate::cli::format::OutputFormat;
use crate::cli::render::canvas;
use crate::cli::still::{DEFAULT_SIZE, Still};
use crate::error::{Error, printable};
use crate::import::{decode, read_file};
use crate::output;
use crate::pipeline::OpenedScene;
use crate::raster::Size;
use crate::scene::{Loader, Source};
use crate::theme::Theme;

pub(super) enum TestVerdict {
    Same,
    /// Holds an account of the difference.
    Different(String),
    Missing,
    /// There is a snapshot, but the file that it shows is gone.
    Orphaned,
    Written,
    Failed(Error),
    /// The file is a theme, which is RON too.
    NotAScene,
}

pub(super) struct TestCase {
    pub(super) subject: Subject,
    warnings: Vec<String>,
    pub(super) verdict: TestVerdict,
}

impl TestCase {
    pub(super) fn run(subject: &Subject, arguments: &TestArguments) -> Self {
        let mut case = Self { subject: subject.clone(), warnings: Vec::new(), verdict: TestVerdict::Same };
        case.verdict = match case.judge(arguments) {
            Ok(verdict) => verdict,
            Err(_) if read_file(&subject.file).is_ok_and(|bytes| Theme::parse(&bytes).is_ok()) => {
                TestVerdict::NotAScene
            }
            Err(error) => TestVerdict::Failed(error),
        };
        case
    }

    fn judge(&mut self, arguments: &TestArguments) -> Result<TestVerdict, Error> {
        let path = self.subject.snapshot();
        let in_snapshot = |error: Error| error.in_file(path.display());
        let exists = fs::symlink_metadata(&path).is_ok();
        if exists && fs::symlink_metadata(&self.subject.file).is_err() {
            return Ok(TestVerdict::Orphaned);
        }
        let saved =
            exists.then(|| Ok(decode(&read_file(&path)?)?.into_owned())).transpose().map_err(in_snapshot)?;
        let (text, difference) = if self.subject.name.is_some() {
            let saved = saved.as_deref().map(NamedSnapshot::parse).transpose().map_err(in_snapshot)?;
            self.named(saved, arguments)?
        } else {
            let opened = self.open(&arguments.picture)?;
            let picture = self.draw(&opened, &arguments.picture);
            let difference =
                saved.map(|saved| picture_difference(&saved, &picture, &opened, &arguments.picture));
            (picture, difference.unwrap_or_default())
        };
        Ok(match (exists, difference.is_empty()) {
            (true, true) => TestVerdict::Same,
            _ if arguments.update => {
                output::replace(&path, text.as_bytes()).map(|()| TestVerdict::Written)?
            }
            (true, false) => TestVerdict::Different(difference),
            (false, _) => TestVerdict::Missing,
        })
    }

    /// The text of the new snapshot, and how it differs. Its own options hold unless others come with its name.
    fn named(
        &mut self,
        saved: Option<NamedSnapshot>,
        arguments: &TestArguments,
    ) -> Result<(String, String), Error> {
        let has_new_options = arguments.name.is_some() && !arguments.typed_options.is_empty();
        let options = saved
            .as_ref()
            .filter(|_| !has_new_options)
            .map_or(&arguments.typed_options, |saved| &saved.options)
            .clone();
        let picture = arguments_of(&options)?;
        let opened = self.open(&picture)?;
        let figures = Figures::from(&opened.scene.summary(opened.view.time));
        let new = NamedSnapshot { options, figures, picture: self.draw(&opened, &picture) };
        let difference = saved.map(|saved| {
            if saved.options != new.options {
                let [old, new] = [&saved, &new].map(|snapshot| printable(snapshot.options.join(" ")));
                return format!("The options changed from `{old}` to `{new}`.\n");
            }
            picture_difference(&saved.picture, &new.picture, &opened, &picture)
                + &saved.figures.changes(&new.figures)
        });
        Ok((new.to_text(), difference.unwrap_or_default()))
    }

    fn open(&mut self, picture: &PictureArguments) -> Result<OpenedScene, Error> {
        let scene =
            Loader::with_options(picture.input.options()).load(&Source::File(self.subject.file.clone()))?;
        self.warnings.extend(scene.warnings().map(str::to_owned));
        picture.overrides().open(&scene)
    }

    fn draw(&mut self, OpenedScene { scene, view }: &OpenedScene, picture: &PictureArguments) -> String {
        let still = Still::without_warning(scene, view, picture, || {
            canvas(picture, picture.size.unwrap_or(DEFAULT_SIZE))
        });
        if still.misses_scene {
            self.warnings.push(format!("{}: nothing is in view", printable(self.subject.file.display())));
        }
        still.device.to_string()
    }

    pub(super) fn report(&self) -> Result<(), Error> {
        let [file, snapshot] =
            [self.subject.file.clone(), self.subject.snapshot()].map(|path| printable(path.display()));
        self.warnings.iter().for_each(|warning| warn(warning));
        match &self.verdict {
            TestVerdict::Same | TestVerdict::NotAScene => {}
            TestVerdict::Different(account) => {
                print(&format!("{file} differs from {snapshot}:\n{account}\n"))?
            }
            TestVerdict::Missing => print(&format!("{file} has no snapshot {snapshot}\n"))?,
            TestVerdict::Orphaned => print(&format!(
                "{snapshot} is a snapshot of {file}, which is gone; delete it or bring the file back\n"
            ))?,
            TestVerdict::Written => print(&format!("Wrote {snapshot}\n"))?,
            TestVerdict::Failed(error) => print_error(error),
        }
        Ok(())
    }
}

/// How two pictures differ, or nothing. If they have different sizes, the scene is drawn again at the saved one.
fn picture_difference(
    saved: &str,
    frame: &str,
    OpenedScene { scene, view }: &OpenedScene,
    picture: &PictureArguments,
) -> String {
    let difference = |frame: &str| compare::text_difference(saved, frame, OutputFormat::Text);
    let Some(account) = difference(frame) else { return String::new() };
    let size_of = |text: &str| {
        format!("{}x{}", text.lines().map(UnicodeWidthStr::width).max().unwrap_or(0), text.lines().count())
    };
    let (old, new) = (size_of(saved), size_of(frame));
    let is_same_at = |size: Size| {
        difference(&Still::without_warning(scene, view, picture, || canvas(picture, size)).device.to_string())
            .is_none()
    };
    if old != new && old.parse().is_ok_and(is_same_at) {
        return format!("Only the size of the canvas differs: the snapshot is {old}, and this is {new}.\n");
    }
    account
}
