mod compare;
mod limits;
mod plans;
mod sizes;

use lexgen_testkit::{Oracle, Rng, random_input, random_spec};

#[test]
fn every_stage_agrees_with_the_oracle() {
    for seed in 1000..1150 {
        let oracle = Oracle::new(random_spec(seed));
        let (stages, mut rng) = (compare::Stages::new(&oracle), Rng::with_seed(seed));
        for len in [5, 30, 100] {
            stages.compare(&random_input(&oracle, &mut rng, len));
        }
    }
}
