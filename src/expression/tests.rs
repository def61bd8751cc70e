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
        ("(t < 4) + 2 * (t <= 2) + 4 * (t == 3) + 8 * (t != 3) + 16 * (t >= 3) + 32 * (t > 3)", 21.0),
        ("1 || 0 && 0", 1.0),
        ("!0 + !t + (t - 1 > 1 && !(t >= 9))", 2.0),
        ("1 + if(t > 5, 1 / 0, if(t, 10, sqrt(-1))) * 2", 21.0),
        ("(0 && sqrt(-1)) + (t || sqrt(-1))", 1.0),
        ("clamp(t, 0, 2) + mix(10, 20, 0.25) + degrees(radians(t))", 17.5),
    ] {
        let value = Expression::parse(text, &["t"]).unwrap().evaluate(&[3.0]);
        assert!((value - expected).abs() < 1e-12, "{text}");
    }
    for text in ["max(sqrt(-t), 0)", "if(sqrt(-t) > 0, 1, 2)", "1 && !sqrt(-t)"] {
        assert!(Expression::parse(text, &["t"]).unwrap().evaluate(&[3.0]).is_nan(), "{text}");
    }
}

#[test]
fn random_numbers_are_even_and_noise_is_smooth() {
    // The first output of SplitMix64 from a state of 0, as its authors publish it.
    assert_eq!(noise::random(&[0.0]), (0xe220_a839_7b1d_cdaf_u64 >> 11) as f64 / 2f64.powi(53));
    let mut tenths = [0; 10];
    (0..10_000).for_each(|seed| tenths[(10.0 * noise::random(&[seed.into()])) as usize] += 1);
    assert!(tenths.iter().all(|count| (900..1100).contains(count)), "{tenths:?}");
    let values: Vec<f64> = (-999..999).map(|step| noise::noise(f64::from(step) / 100.0, 0.3, -2.6)).collect();
    assert!(values.windows(2).all(|pair| (pair[0] - pair[1]).abs() < 0.04 && pair[0].abs() <= 1.0));
    assert!(values.iter().any(|&value| value > 0.3) && values.iter().any(|&value| value < -0.3));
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
        ("t §= 1", "=="),
        ("0 < t <§ 1", "&&"),
        ("t §and t", "&&"),
        ("if(t, 1§)", "if(condition"),
        ("random(§)", "seed"),
    ] {
        let errors = Expression::parse(&marked.replace('§', ""), &["t"]).unwrap_err();
        assert_eq!(Some(errors[0].offset), marked.find('§'), "{marked}: {errors:?}");
        assert!(errors[0].cause.contains(words), "{marked}: {errors:?}");
    }
    assert!(Expression::parse(&"(".repeat(100_000), &["t"]).unwrap_err()[0].cause.contains("too deeply"));
}

#[test]
fn the_manual_lists_every_name() {
    let manual = include_str!("../../docs/scenes.md");
    assert!(names::NAMES.iter().all(|name| manual.contains(&format!("`{}`", name.word))));
}
