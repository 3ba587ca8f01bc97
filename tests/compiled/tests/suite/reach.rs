use std::collections::BTreeMap;

use lexgen::internal::probe::{has_shuffles, has_vectors, work_of};
use lexgen_compiled_tests::{DECLARING, RANDOM};
use lexgen_core::plan::flow::nodes::{NodeKind, Read, Scan, Shape};
use lexgen_testkit::{Oracle, Rng, random_input};

/// The model proves little about a fast path that no grammar gets or no input enters.
#[test]
#[cfg_attr(feature = "random_only", ignore = "it needs all the usual seeds")]
fn random_grammars_reach_every_fast_path() {
    let mut counts = BTreeMap::new();
    for compiled in RANDOM {
        let oracle = Oracle::new(compiled.spec());
        let analysis = crate::analyze(&oracle.spec);
        let plan = lexgen_core::plan::plan(&analysis.grammar, analysis.automaton.as_ref().unwrap());
        let mut count = |path: &'static str, is_reached: bool| {
            *counts.entry(path).or_insert(0) += u32::from(is_reached)
        };

        let has_node = |test: &dyn Fn(&NodeKind) -> bool| {
            plan.families.iter().any(|family| {
                family.machine.nested.iter().any(|&id| test(&family.machine.nodes[id].kind))
            })
        };
        let has_scan = |test: fn(&Scan) -> bool| {
            has_node(
                &|kind| matches!(kind, NodeKind::Read(read) if read.scan.as_ref().is_some_and(test)),
            )
        };
        count("scan while", has_scan(|test| matches!(test, Scan::While(_))));
        count("scan while many", has_scan(|test| matches!(test, Scan::WhileMany(_))));
        count("scan while few", has_scan(|test| matches!(test, Scan::WhileFew(_))));
        count("scan a line", has_scan(|test| matches!(test, Scan::UntilLineEnd(_))));
        count("scan until", has_scan(|test| matches!(test, Scan::Until(_))));
        count("scan for a pair", has_scan(|test| matches!(test, Scan::UntilPair(..))));
        for (name, is_literal) in [("literal", true), ("shape of classes", false)] {
            let is_such = |shape: &Shape| shape.as_literal().is_some() == is_literal;
            count(
                name,
                has_node(&|kind| matches!(kind, NodeKind::Shape { shape, .. } if is_such(shape))),
            );
        }
        let saves = |read: &Read| read.shortcut.as_ref().is_some_and(|it| it.passed.is_some());
        count(
            "shortcut past a match",
            has_node(&|kind| matches!(kind, NodeKind::Read(read) if saves(read))),
        );
        count("masks that are always on", plan.relies_on_masks());
        let is_on_trial = plan.has_block_masks() && !plan.relies_on_masks();
        count(
            "masks on trial that change the mode",
            is_on_trial && !plan.actions.changes.is_empty(),
        );
        count(
            "cycle with several entries",
            has_node(&|kind| matches!(kind, NodeKind::Dispatch(_))),
        );
        count("test", has_node(&|kind| matches!(kind, NodeKind::Test { .. })));
        let families = || plan.families.iter();
        count("keywords", families().any(|family| family.keyword_count > 0));
        count(
            "long keywords",
            families().flat_map(|family| &family.table).any(|table| !table.overflow.is_empty()),
        );
        let tables = || families().flat_map(|family| &family.table);
        count("narrow keys", tables().any(|table| !table.is_wide && !table.overflow.is_empty()));
        count("displacements", tables().any(|table| table.hash.displacements.len() > 1));
        count(
            "words outside ASCII",
            families()
                .flat_map(|family| &family.block_masks)
                .any(|masks| !masks.classes.words.is_ascii()),
        );
        count(
            "keywords in any case",
            families().flat_map(|family| &family.table).any(|table| table.folds),
        );
        count(
            "keywords in Unicode case",
            families().any(|family| family.longest_unicode_keyword.is_some()),
        );
        count(
            "blocks that keep blanks",
            families()
                .flat_map(|family| &family.block_masks)
                .any(|masks| !masks.classes.skips_blanks),
        );
        let shared = || families().filter(|family| family.modes.len() > 1);
        count("shared blocks", shared().any(|family| family.block_masks.is_some()));
        count("shared states alone", shared().any(|family| family.block_masks.is_none()));
        count("several families", plan.families.len() > 1 && plan.has_block_masks());
        count("kinds by mode", !plan.choices.cases.is_empty());
        count("direct changes of mode", !plan.actions.changes.is_empty());
        count(
            "anchored runs",
            families()
                .flat_map(|family| &family.block_masks)
                .any(|masks| !masks.anchored.is_empty()),
        );
        count("direct tokens", !plan.actions.direct.is_empty());

        let [long, short] = [800, 10].map(|len| random_input(&oracle, &mut Rng::with_seed(7), len));
        let [work, short_work] =
            [&long, &short].map(|text| work_of(|| drop(compiled.tokens(text))));
        if cfg!(debug_assertions) {
            count("ran a vector scan", work.scans > 0 || !has_vectors());
            count("took a shortcut", work.shortcuts > 0 || !has_vectors());
            count("took lone bytes", work.lone_bytes > 0);
            count("took lone bytes while masks rested", work.lone_bytes > 0 && work.rests > 0);
            count(
                "took lone bytes in modes",
                work.lone_bytes > 0 && plan.families[0].modes.len() > 1,
            );
            count("rested the masks", work.rests > 1);
            count("ran the doomed set", work.trials > 0);
            count("took tokens from blocks", work.block_tokens > 0);
            count(
                "took tokens from a padded block",
                short_work.block_tokens > 0 && short.len() < 16,
            );
        }
    }
    for compiled in DECLARING.iter().filter(|_| cfg!(debug_assertions)) {
        let text = random_input(&Oracle::new(compiled.spec()), &mut Rng::with_seed(7), 600);
        let work = work_of(|| drop(compiled.tokens(&text)));
        *counts.entry("settled usual lines").or_insert(0) += u32::from(work.usual_lines >= 3);
        let rests = work.rests > 0 && compiled.spec().indentation.is_some();
        *counts.entry("rested the masks under indentation").or_insert(0) += u32::from(rests);
    }
    assert!(counts.values().all(|&count| count >= 3), "{counts:#?}");
}

/// Else a run on another target might test only the plain loops.
#[test]
fn the_target_uses_the_vectors_that_it_has() {
    let has_128_bits =
        cfg!(any(target_arch = "x86_64", target_arch = "aarch64", target_feature = "simd128"));
    assert_eq!(has_vectors(), has_128_bits);
    if !cfg!(target_arch = "x86_64") || cfg!(lexgen_ignore_avx2) {
        assert_eq!(has_shuffles(), has_128_bits && !cfg!(lexgen_ignore_avx2));
    }
    let work = work_of(|| {
        for compiled in RANDOM {
            compiled.tokens(&random_input(
                &Oracle::new(compiled.spec()),
                &mut Rng::with_seed(7),
                300,
            ));
        }
    });
    assert!(
        !cfg!(debug_assertions) || work.block_tokens > 0 && (work.scans > 0) == has_128_bits,
        "{work:?}"
    );
}
