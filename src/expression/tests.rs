use super::*;

#[test]
fn a_formula_means_what_it_does_in_arithmetic() {
    for (text, expected) in [
        ("1 + 2 * t", 7.0),
        ("10 - t - 2", 5.0),
        ("12 / t / 2", 2.0),
        ("-t^2", -9.0),
        ("2^t^2", 512.0),
        ("2^-1 * +4", 2.0),
        ("(1 + t) * -(.5)", -2.0),
        ("-1 % t + mod(7, t)", 3.0),
        ("1e2 + 2.5E-1", 100.25),
        (" sin( pi / 6 ) + cos(tau) + ln(e) ", 2.5),
        ("atan2(1, -1) / pi + hypot(t, 4)", 5.75),
        ("min(t, 1) + max(t, 1) + sign(0) + fract(-0.25) + log10(1000)", 7.75),
    ] {
        let value = Expression::parse(text, &["t"]).unwrap().evaluate(&[3.0]);
        assert!((value - expected).abs() < 1e-12, "{text}");
    }
    assert!(Expression::parse("max(sqrt(-1), 0)", &[]).unwrap().evaluate(&[]).is_nan());
}

#[test]
fn an_error_has_its_offset_and_a_hint() {
    for (marked, words) in [
        ("1 + §sine(t)", "did you mean `sin`"),
        ("§x + 1", "knows t, pi"),
        ("§PI", "did you mean `pi`"),
        ("2§t", "write *"),
        ("2§e", "write *"),
        ("t *§* 2", "^"),
        ("§t(2)", "no function"),
        ("§sin t", "in brackets"),
        ("§min(1)", "two values"),
        ("sin(t§", "`)` is missing"),
        ("t§)", "closes nothing"),
        ("t + §", "too soon"),
        ("t§²", "operator"),
    ] {
        let errors = Expression::parse(&marked.replace('§', ""), &["t"]).unwrap_err();
        assert_eq!(Some(errors[0].offset), marked.find('§'), "{marked}: {errors:?}");
        assert!(errors[0].cause.contains(words), "{marked}: {errors:?}");
    }
    assert!(Expression::parse(&"(".repeat(100_000), &[]).unwrap_err()[0].cause.contains("too deeply"));
}

#[test]
fn the_manual_lists_every_name() {
    let manual = include_str!("../../docs/scenes.md");
    assert!(names::NAMES.iter().all(|name| manual.contains(&format!("`{}`", name.word))));
}
