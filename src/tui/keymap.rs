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

/// Where the help needs several pages, the basic keys have the first to themselves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tier {
    Basic,
    Advanced,
}

pub(super) struct KeyGroup {
    pub(super) title: &'static str,
    pub(super) tier: Tier,
    pub(super) bindings: &'static [Binding],
}

const fn bind(label: &'static str, purpose: &'static str, keys: &'static [(KeyChord, Action)]) -> Binding {
    Binding { label, purpose, keys }
}

#[rustfmt::skip]
pub(super) const GROUPS: [KeyGroup; 12] = {
    use Action::*;
    use KeyChord::{Arrow, Char, Code, Ctrl, ShiftArrow};
    use RulerAction::{Hop, Leap, Pick, Unpick};
    use SliderAction::{Choose, Nudge};
    use StepDirection::{Back, Forward};
    use TreeAction::{Alone, Frame, Hide, Move};
    use Direction::{Down, Left, Right, Up};
    [
        KeyGroup { title: "In the scene tree", tier: Tier::Basic, bindings: &[
            bind("↓↑", "choose a node (or j k)", &[(Arrow(Down), InTree(Move(Down))), (Arrow(Up), InTree(Move(Up))), (Char('j'), InTree(Move(Down))), (Char('k'), InTree(Move(Up)))]),
            bind("←→", "fold, unfold it (or h l)", &[(Arrow(Left), InTree(Move(Left))), (Arrow(Right), InTree(Move(Right))), (Char('h'), InTree(Move(Left))), (Char('l'), InTree(Move(Right)))]),
            bind("Space", "hide or show it", &[(Char(' '), InTree(Hide))]),
            bind("s", "show it alone", &[(Char('s'), InTree(Alone))]),
            bind("Enter", "zoom to it", &[(Code(KeyCode::Enter), InTree(Frame))]),
        ] },
        KeyGroup { title: "With the ruler", tier: Tier::Basic, bindings: &[
            bind("←↓↑→", "go to the next vertex", &[(Arrow(Left), InRuler(Hop(Left))), (Arrow(Down), InRuler(Hop(Down))), (Arrow(Up), InRuler(Hop(Up))), (Arrow(Right), InRuler(Hop(Right)))]),
            bind("Shift-←→", "go to a farther vertex", &[
                (ShiftArrow(Left), InRuler(Leap(Left))), (ShiftArrow(Down), InRuler(Leap(Down))), (ShiftArrow(Up), InRuler(Leap(Up))), (ShiftArrow(Right), InRuler(Leap(Right))),
            ]),
            bind("Enter", "pick it (or click)", &[(Code(KeyCode::Enter), InRuler(Pick)), (Char(' '), InRuler(Pick))]),
            bind("u", "undo the last pick", &[(Char('u'), InRuler(Unpick))]),
        ] },
        KeyGroup { title: "With the sliders", tier: Tier::Basic, bindings: &[
            bind("↓↑", "choose a parameter", &[(Arrow(Down), InSliders(Choose(Forward))), (Arrow(Up), InSliders(Choose(Back)))]),
            bind("←→", "change it (or drag)", &[(Arrow(Left), InSliders(Nudge(Back))), (Arrow(Right), InSliders(Nudge(Forward)))]),
            bind("Shift-←→", "change it by ten steps", &[(ShiftArrow(Left), InSliders(SliderAction::Leap(Back))), (ShiftArrow(Right), InSliders(SliderAction::Leap(Forward)))]),
            bind("u", "restore the file's value", &[(Char('u'), InSliders(SliderAction::Reset))]),
        ] },
        KeyGroup { title: "In a difference", tier: Tier::Basic, bindings: &[
            bind("o n b", "show the old, new or both", &[(Char('o'), ShowVersion(Shown::Old)), (Char('n'), ShowVersion(Shown::New)), (Char('b'), ShowVersion(Shown::Both))]),
            bind("Enter", "go to the next change", &[(Code(KeyCode::Enter), FrameChange(Forward))]),
            bind("N", "go to the previous change", &[(Char('N'), FrameChange(Back))]),
        ] },
        KeyGroup { title: "Look around", tier: Tier::Basic, bindings: &[
            bind("←↓↑→", "orbit (or hjkl, or drag)", &[
                (Arrow(Left), Orbit(Left)), (Arrow(Down), Orbit(Down)), (Arrow(Up), Orbit(Up)), (Arrow(Right), Orbit(Right)),
                (Char('h'), Orbit(Left)), (Char('j'), Orbit(Down)), (Char('k'), Orbit(Up)), (Char('l'), Orbit(Right)),
            ]),
            bind("H J K L", "pan (or right-drag)", &[
                (ShiftArrow(Left), Pan(Left)), (ShiftArrow(Down), Pan(Down)), (ShiftArrow(Up), Pan(Up)), (ShiftArrow(Right), Pan(Right)),
                (Char('H'), Pan(Left)), (Char('J'), Pan(Down)), (Char('K'), Pan(Up)), (Char('L'), Pan(Right)),
            ]),
            bind("+ -", "zoom (or the wheel)", &[(Char('+'), Zoom(Forward)), (Char('='), Zoom(Forward)), (Char('-'), Zoom(Back)), (Char('_'), Zoom(Back))]),
            bind("f", "fit it all on the screen", &[(Char('f'), Fit)]),
            bind("r", "go back to the first view", &[(Char('r'), Reset)]),
            bind("Space", "spin", &[(Char(' '), Spin)]),
        ] },
        KeyGroup { title: "Change the picture", tier: Tier::Basic, bindings: &[
            bind("v V", "style", &[(Char('v'), Style(Forward)), (Char('V'), Style(Back))]),
            bind("m M", "dots or pixels", &[(Char('m'), Marker(Forward)), (Char('M'), Marker(Back))]),
            bind("t", "theme", &[(Char('t'), Theme)]),
            bind("i", "statistics panel", &[(Char('i'), Statistics)]),
            bind("P", "parameter sliders", &[(Char('P'), Parameters)]),
            bind("p", "animation", &[(Char('p'), Play)]),
            bind(", .", "step back, forward in time", &[(Char(','), Time(Back)), (Char('.'), Time(Forward))]),
        ] },
        KeyGroup { title: "Files", tier: Tier::Basic, bindings: &[
            bind("Tab", "next file (Shift: previous)", &[(Code(KeyCode::Tab), File(Forward)), (Code(KeyCode::BackTab), File(Back))]),
            bind("Ctrl-E", "edit the scene", &[(Ctrl('e'), Edit), (Code(KeyCode::F(4)), Edit)]),
            bind("C", "show what a save changed", &[(Char('C'), Compare)]),
            bind("e", "export as SVG and PNG", &[(Char('e'), Export)]),
            bind("y", "show the camera, to copy", &[(Char('y'), ShowCamera)]),
        ] },
        KeyGroup { title: "Help and leaving", tier: Tier::Basic, bindings: &[
            bind("?", "show or hide this help", &[(Char('?'), Help), (Code(KeyCode::F(1)), Help)]),
            bind("Esc", "close a panel", &[(Code(KeyCode::Esc), Close)]),
            bind("q", "quit (or Ctrl-C)", &[(Char('q'), Quit), (Ctrl('c'), Quit)]),
        ] },
        KeyGroup { title: "Place the camera", tier: Tier::Advanced, bindings: &[
            bind("w s", "move closer, farther away", &[(Char('w'), Dolly(Forward)), (Char('s'), Dolly(Back))]),
            bind("1 2 3", "front, right, top view", &[(Char('1'), LookFrom(Side::Front)), (Char('2'), LookFrom(Side::Right)), (Char('3'), LookFrom(Side::Top))]),
            bind("7 8 9", "back, left, bottom view", &[(Char('7'), LookFrom(Side::Back)), (Char('8'), LookFrom(Side::Left)), (Char('9'), LookFrom(Side::Bottom))]),
            bind("0", "isometric view", &[(Char('0'), LookFrom(Side::Iso))]),
            bind("5", "projection", &[(Char('5'), Projection)]),
            bind("u", "up axis", &[(Char('u'), UpAxis)]),
        ] },
        KeyGroup { title: "Measure and look inside", tier: Tier::Advanced, bindings: &[
            bind("d", "ruler", &[(Char('d'), Ruler)]),
            bind("I", "size, area and volume", &[(Char('I'), Model)]),
            bind("G", "ground grid and box", &[(Char('G'), Ground)]),
            bind("E", "open edges", &[(Char('E'), Flaws)]),
            bind("D", "hidden lines", &[(Char('D'), HiddenLines)]),
            bind("T", "scene tree", &[(Char('T'), Tree)]),
            bind("x", "section plane", &[(Char('x'), Section)]),
            bind("[ ]", "slide the section", &[(Char('['), SlideSection(Back)), (Char(']'), SlideSection(Forward))]),
            bind("X", "keep its other side", &[(Char('X'), FlipSection)]),
        ] },
        KeyGroup { title: "Watch the clipper", tier: Tier::Advanced, bindings: &[
            bind("c", "colour lines by fate", &[(Char('c'), Fates)]),
            bind("o", "view from outside", &[(Char('o'), Observer)]),
            bind("O", "the arrows move", &[(Char('O'), Steer)]),
            bind("n N", "explain a segment", &[(Char('n'), Segment(Forward)), (Char('N'), Segment(Back))]),
            bind("b", "hulls", &[(Char('b'), Hulls)]),
            bind("B", "hulls one level deeper", &[(Char('B'), HullLevel)]),
            bind("g", "global clipping", &[(Char('g'), GlobalClip)]),
            bind("a", "clipper", &[(Char('a'), Algorithm)]),
            bind("z", "near and far planes", &[(Char('z'), ZClip)]),
            bind("( )", "move the near plane", &[(Char('('), Push(DepthPlane::Near, Back)), (Char(')'), Push(DepthPlane::Near, Forward))]),
            bind("{ }", "move the far plane", &[(Char('{'), Push(DepthPlane::Far, Back)), (Char('}'), Push(DepthPlane::Far, Forward))]),
        ] },
        KeyGroup { title: "The terminal", tier: Tier::Advanced, bindings: &[
            bind("Ctrl-L", "redraw the screen", &[(Ctrl('l'), Repaint)]),
            bind("Ctrl-Z", "suspend", &[(Ctrl('z'), Suspend)]),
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
        let manual = include_str!("../../docs/viewer.md").replace('\r', "");
        for group in &GROUPS {
            let rows: String = group
                .bindings
                .iter()
                .map(|binding| format!("| `{}` | {} |\n", binding.label, binding.purpose))
                .collect();
            let table = format!("| {} | |\n|---|---|\n{rows}\n", group.title);
            assert!(manual.contains(&table), "docs/viewer.md should have:\n{table}");
        }
    }
}
