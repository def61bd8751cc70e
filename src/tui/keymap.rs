//! The one table of keys. Dispatch, the help screen and the manual's list all come from it.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::action::{Action, Direction, RulerAction, SliderAction, StepDirection, TreeAction};
use crate::camera::{DepthPlane, Side};
use crate::difference::Shown;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum KeyChord {
    Char(char),
    Ctrl(char),
    Arrow(Direction),
    ShiftArrow(Direction),
    Code(KeyCode),
}

/// One line of the help.
pub(super) struct Binding {
    pub(super) label: &'static str,
    pub(super) purpose: &'static str,
    keys: &'static [(KeyChord, Action)],
}

impl Binding {
    /// The action whose setting this line of the help shows.
    pub(super) fn action(&self) -> Option<Action> {
        self.keys.first().map(|&(_, action)| action)
    }
}

pub(super) struct KeyGroup {
    pub(super) title: &'static str,
    pub(super) bindings: &'static [Binding],
}

const fn bind(label: &'static str, purpose: &'static str, keys: &'static [(KeyChord, Action)]) -> Binding {
    Binding { label, purpose, keys }
}

#[rustfmt::skip]
pub(super) const GROUPS: [KeyGroup; 10] = {
    use Action::*;
    use KeyChord::{Arrow, Char, Code, Ctrl, ShiftArrow};
    use RulerAction::{Hop, Leap, Pick, Unpick};
    use SliderAction::{Choose, Nudge};
    use StepDirection::{Back, Forward};
    use TreeAction::{Alone, Frame, Hide, Move};
    use Direction::{Down, Left, Right, Up};
    [
        KeyGroup { title: "In the tree", bindings: &[
            bind("←↓↑→ hjkl", "choose, fold, unfold", &[
                (Arrow(Left), InTree(Move(Left))), (Arrow(Down), InTree(Move(Down))), (Arrow(Up), InTree(Move(Up))), (Arrow(Right), InTree(Move(Right))),
                (Char('h'), InTree(Move(Left))), (Char('j'), InTree(Move(Down))), (Char('k'), InTree(Move(Up))), (Char('l'), InTree(Move(Right))),
            ]),
            bind("Space s", "hide, show alone", &[(Char(' '), InTree(Hide)), (Char('s'), InTree(Alone))]),
            bind("Enter", "frame the node", &[(Code(KeyCode::Enter), InTree(Frame))]),
        ] },
        KeyGroup { title: "While measuring", bindings: &[
            bind("←↓↑→", "next vertex; Shift: farther", &[
                (Arrow(Left), InRuler(Hop(Left))), (Arrow(Down), InRuler(Hop(Down))), (Arrow(Up), InRuler(Hop(Up))), (Arrow(Right), InRuler(Hop(Right))),
                (ShiftArrow(Left), InRuler(Leap(Left))), (ShiftArrow(Down), InRuler(Leap(Down))), (ShiftArrow(Up), InRuler(Leap(Up))), (ShiftArrow(Right), InRuler(Leap(Right))),
            ]),
            bind("Enter u", "pick (or click), undo", &[(Code(KeyCode::Enter), InRuler(Pick)), (Char(' '), InRuler(Pick)), (Char('u'), InRuler(Unpick))]),
        ] },
        KeyGroup { title: "In the parameters", bindings: &[
            bind("↓↑", "choose a parameter", &[(Arrow(Down), InSliders(Choose(Forward))), (Arrow(Up), InSliders(Choose(Back)))]),
            bind("←→", "change (or drag); Shift: 10", &[
                (Arrow(Left), InSliders(Nudge(Back))), (Arrow(Right), InSliders(Nudge(Forward))),
                (ShiftArrow(Left), InSliders(SliderAction::Leap(Back))), (ShiftArrow(Right), InSliders(SliderAction::Leap(Forward))),
            ]),
            bind("u", "back to the file's value", &[(Char('u'), InSliders(SliderAction::Reset))]),
        ] },
        KeyGroup { title: "In a difference", bindings: &[
            bind("o n b", "show old, new, both", &[(Char('o'), ShowVersion(Shown::Old)), (Char('n'), ShowVersion(Shown::New)), (Char('b'), ShowVersion(Shown::Both))]),
            bind("Enter N", "next, previous change", &[(Code(KeyCode::Enter), FrameChange(Forward)), (Char('N'), FrameChange(Back))]),
        ] },
        KeyGroup { title: "Camera", bindings: &[
            bind("←↓↑→ hjkl", "orbit (or drag)", &[
                (Arrow(Left), Orbit(Left)), (Arrow(Down), Orbit(Down)), (Arrow(Up), Orbit(Up)), (Arrow(Right), Orbit(Right)),
                (Char('h'), Orbit(Left)), (Char('j'), Orbit(Down)), (Char('k'), Orbit(Up)), (Char('l'), Orbit(Right)),
            ]),
            bind("H J K L", "pan (or right drag)", &[
                (ShiftArrow(Left), Pan(Left)), (ShiftArrow(Down), Pan(Down)), (ShiftArrow(Up), Pan(Up)), (ShiftArrow(Right), Pan(Right)),
                (Char('H'), Pan(Left)), (Char('J'), Pan(Down)), (Char('K'), Pan(Up)), (Char('L'), Pan(Right)),
            ]),
            bind("+ -", "zoom (or wheel)", &[(Char('+'), Zoom(Forward)), (Char('='), Zoom(Forward)), (Char('-'), Zoom(Back)), (Char('_'), Zoom(Back))]),
            bind("w s", "dolly forward, back", &[(Char('w'), Dolly(Forward)), (Char('s'), Dolly(Back))]),
            bind("f r", "fit, reset", &[(Char('f'), Fit), (Char('r'), Reset)]),
            bind("123 789 0", "six sides, isometric", &[
                (Char('1'), LookFrom(Side::Front)), (Char('2'), LookFrom(Side::Right)), (Char('3'), LookFrom(Side::Top)),
                (Char('7'), LookFrom(Side::Back)), (Char('8'), LookFrom(Side::Left)), (Char('9'), LookFrom(Side::Bottom)),
                (Char('0'), LookFrom(Side::Iso)),
            ]),
            bind("5", "projection", &[(Char('5'), Projection)]),
            bind("u", "up axis", &[(Char('u'), UpAxis)]),
            bind("Space", "spin", &[(Char(' '), Spin)]),
        ] },
        KeyGroup { title: "Picture", bindings: &[
            bind("v V", "style", &[(Char('v'), Style(Forward)), (Char('V'), Style(Back))]),
            bind("D", "hidden lines", &[(Char('D'), HiddenLines)]),
            bind("t", "theme", &[(Char('t'), Theme)]),
            bind("m M", "marker", &[(Char('m'), Marker(Forward)), (Char('M'), Marker(Back))]),
            bind("i", "statistics panel", &[(Char('i'), Statistics)]),
            bind("P", "parameters", &[(Char('P'), Parameters)]),
            bind("p , .", "play, step the time", &[(Char('p'), Play), (Char(','), Time(Back)), (Char('.'), Time(Forward))]),
        ] },
        KeyGroup { title: "Measure", bindings: &[
            bind("d", "distance, angle", &[(Char('d'), Ruler)]),
            bind("I", "size, area and volume", &[(Char('I'), Model)]),
            bind("G", "ground grid and box", &[(Char('G'), Ground)]),
            bind("E", "open edges", &[(Char('E'), Flaws)]),
            bind("C", "what the last save changed", &[(Char('C'), Compare)]),
        ] },
        KeyGroup { title: "Clipper", bindings: &[
            bind("g", "global clipping", &[(Char('g'), GlobalClip)]),
            bind("z", "Z clipping", &[(Char('z'), ZClip)]),
            bind("a", "clipper", &[(Char('a'), Algorithm)]),
            bind("( ) { }", "move near, far plane", &[
                (Char('('), Push(DepthPlane::Near, Back)), (Char(')'), Push(DepthPlane::Near, Forward)),
                (Char('{'), Push(DepthPlane::Far, Back)), (Char('}'), Push(DepthPlane::Far, Forward)),
            ]),
        ] },
        KeyGroup { title: "Inspector", bindings: &[
            bind("c", "colour by fate", &[(Char('c'), Fates)]),
            bind("o", "observer view", &[(Char('o'), Observer)]),
            bind("O", "keys steer", &[(Char('O'), Steer)]),
            bind("b B", "hulls, deeper", &[(Char('b'), Hulls), (Char('B'), HullLevel)]),
            bind("n N", "one segment (or click)", &[(Char('n'), Segment(Forward)), (Char('N'), Segment(Back))]),
            bind("T", "scene tree", &[(Char('T'), Tree)]),
            bind("x", "section plane", &[(Char('x'), Section)]),
            bind("[ ] X", "slide, flip the section", &[(Char('['), SlideSection(Back)), (Char(']'), SlideSection(Forward)), (Char('X'), FlipSection)]),
        ] },
        KeyGroup { title: "General", bindings: &[
            bind("Tab S-Tab", "next, previous file", &[(Code(KeyCode::Tab), File(Forward)), (Code(KeyCode::BackTab), File(Back))]),
            bind("^E", "edit the scene", &[(Ctrl('e'), Edit), (Code(KeyCode::F(4)), Edit)]),
            bind("e", "save as SVG and PNG", &[(Char('e'), Export)]),
            bind("y", "show the camera as RON", &[(Char('y'), ShowCamera)]),
            bind("? Esc", "this help, close a panel", &[(Char('?'), Help), (Code(KeyCode::F(1)), Help), (Code(KeyCode::Esc), Close)]),
            bind("^Z ^L", "suspend, repaint", &[(Ctrl('z'), Suspend), (Ctrl('l'), Repaint)]),
            bind("q ^C", "quit", &[(Char('q'), Quit), (Ctrl('c'), Quit)]),
        ] },
    ]
};

fn bindings() -> impl Iterator<Item = &'static Binding> {
    GROUPS.iter().flat_map(|group| group.bindings)
}

pub(super) fn purpose_of(action: Action) -> &'static str {
    bindings()
        .find(|binding| binding.keys.iter().any(|&(_, bound)| bound == action))
        .map_or("", |binding| binding.purpose)
}

/// Every action that a key is bound to. Which of them applies depends on which panel is open.
pub(super) fn actions_of(event: KeyEvent) -> impl Iterator<Item = Action> {
    let arrow =
        if event.modifiers.contains(KeyModifiers::SHIFT) { KeyChord::ShiftArrow } else { KeyChord::Arrow };
    // AltGr, which many keyboards need for brackets, is reported as Ctrl and Alt together.
    let is_ctrl =
        event.modifiers.contains(KeyModifiers::CONTROL) && !event.modifiers.contains(KeyModifiers::ALT);
    let pressed = match event.code {
        KeyCode::Char(char) if is_ctrl => KeyChord::Ctrl(char),
        KeyCode::Char(char) => KeyChord::Char(char),
        KeyCode::Left => arrow(Direction::Left),
        KeyCode::Right => arrow(Direction::Right),
        KeyCode::Up => arrow(Direction::Up),
        KeyCode::Down => arrow(Direction::Down),
        code => KeyChord::Code(code),
    };
    bindings()
        .flat_map(|binding| binding.keys)
        .filter(move |(key, _)| *key == pressed)
        .map(|&(_, action)| action)
}

#[cfg(all(test, unix))]
pub(super) fn bound_keys() -> impl Iterator<Item = KeyEvent> {
    let arrow = |direction: Direction| match direction {
        Direction::Left => KeyCode::Left,
        Direction::Right => KeyCode::Right,
        Direction::Up => KeyCode::Up,
        Direction::Down => KeyCode::Down,
    };
    bindings().flat_map(|binding| binding.keys).map(move |&(chord, _)| match chord {
        KeyChord::Char(char) => KeyCode::Char(char).into(),
        KeyChord::Ctrl(char) => KeyEvent::new(KeyCode::Char(char), KeyModifiers::CONTROL),
        KeyChord::Arrow(direction) => arrow(direction).into(),
        KeyChord::ShiftArrow(direction) => KeyEvent::new(arrow(direction), KeyModifiers::SHIFT),
        KeyChord::Code(code) => code.into(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_key_has_two_meanings_at_once() {
        let keys: Vec<_> = bindings().flat_map(|binding| binding.keys).collect();
        let meanings: Vec<_> = keys.iter().map(|(key, action)| (key, action.panel())).collect();
        assert!(meanings.iter().enumerate().all(|(index, meaning)| !meanings[..index].contains(meaning)));
    }

    #[test]
    fn the_manual_lists_every_key() {
        let row = |group: &KeyGroup, binding: &Binding| {
            format!("| {} | `{}` | {} |\n", group.title, binding.label, binding.purpose)
        };
        let table: String = GROUPS
            .iter()
            .flat_map(|group| group.bindings.iter().map(move |binding| row(group, binding)))
            .collect();
        let manual = include_str!("../../docs/viewer.md").replace('\r', "");
        assert!(
            manual.contains(&format!("|---|---|---|\n{table}\n")),
            "docs/viewer.md should have:\n{table}"
        );
    }
}
