mod compare;
mod execute;
mod labels;
mod limits;
mod plans;
mod ranks;
mod sizes;
mod traps;

use lexgen_testkit::{Oracle, Rng, Spec, random_input, random_spec};

#[test]
fn every_stage_agrees_with_the_oracle() {
    for seed in 1000..1150 {
        let oracle = Oracle::new(random_spec(seed));
        let (stages, mut rng) = (compare::Stages::new(&oracle).unwrap(), Rng::with_seed(seed));
        for len in [5, 30, 100] {
            stages.compare(&random_input(&oracle, &mut rng, len));
        }
    }
}

/// What random grammars seldom hold: an `except` that bites, and a lazy loop that can be empty.
#[test]
fn rare_rules_agree_with_the_oracle() {
    let rules = [
        r#"{"pattern": "[ab]+", "except": "ab|b+a"}"#,
        r#"{"pattern": "[ab]+", "except": "a[ab]*"}"#,
        r#"{"pattern": "c(?:a??|b)*", "is_lazy": true}"#,
        r#"{"pattern": "c(?:a*?b?)*a", "is_lazy": true}"#,
    ];
    for rule in rules {
        let json = format!(r#"[{{"name": "A", "priority": 1, {}]"#, &rule[1..]);
        let (oracle, mut rng) = (Oracle::new(Spec::from_json(&json)), Rng::with_seed(0));
        let stages = compare::Stages::new(&oracle).unwrap();
        for _ in 0..200 {
            stages.compare(&Vec::from_iter((0..8).map(|_| b"aabbc"[rng.usize(..5)])));
        }
    }
}
