//! `lexgen migrate`: a crate or a workspace from logos to lexgen.
//!
//! All is worked out first, as new text for each file. Only then is anything written.

mod attributes;
mod edits;
mod files;
mod imports;
mod manifest;
mod patterns;
mod priorities;
mod project;
mod renames;
mod review;
mod survey;

use std::path::{Path, PathBuf};

use similar::TextDiff;

use crate::arguments::Migrate;
use crate::failure::{Failure, Result, Status};
use crate::output::{print_with, tell};
use edits::Edits;
use files::{Change, File};
use manifest::{Replacement, Usage};
use project::{Package, Project};
use review::Finding;
use survey::Survey;

#[derive(Default)]
struct Plan {
    changes: Vec<Change>,
    findings: Vec<(PathBuf, Finding)>,
}

impl Plan {
    fn add(&mut self, file: &File, text: String, findings: Vec<Finding>) {
        self.findings.extend(findings.into_iter().map(|finding| (file.name.clone(), finding)));
        if text != file.text {
            self.changes.push(Change { file: file.clone(), text });
        }
    }
}

pub fn run(arguments: &Migrate) -> Result<Status> {
    let project = Project::read(&arguments.folder)?;
    if project.packages.iter().all(|package| package.usage.is_none()) {
        tell("nothing here depends on logos");
        return Ok(Status::Success);
    }
    let replacement = match (&arguments.path, &arguments.git) {
        (Some(path), _) => Replacement::checkout(path)?,
        (None, url) => Replacement::Git(url.clone().unwrap_or_default()),
    };
    let mut plan = plan(&project, &replacement)?;
    if arguments.dry_run {
        print_with(|out| {
            plan.changes.iter().try_for_each(|change| out.write_all(diff(change).as_bytes()))
        })?;
    } else {
        if !arguments.allow_dirty {
            files::insist_on_commit(&project.folder)?;
        }
        files::write_all(&plan.changes)?;
        plan.changes
            .iter()
            .for_each(|change| tell(&format!("changed {}", shown(&change.file.name))));
    }
    if let Some(version) =
        project.packages.iter().find_map(|package| manifest::too_old_rust(&package.document))
    {
        tell(&format!(
            "note: a `rust-version` is {version}, but lexgen needs {}",
            manifest::RUST_VERSION
        ));
    }
    plan.findings.sort_by(|(a, one), (b, other)| (a, one.line).cmp(&(b, other.line)));
    if !plan.findings.is_empty() {
        tell("these need your look:");
    }
    for (name, Finding { line, message }) in &plan.findings {
        tell(&format!("{}:{line}: {message}", shown(name)));
    }
    Ok(if plan.findings.is_empty() { Status::Success } else { Status::Warnings })
}

fn plan(project: &Project, replacement: &Replacement) -> Result<Plan> {
    let mut surveys = Vec::from_iter(project.packages.iter().map(Survey::of));
    // Then a package may use the trait without depending on logos.
    let is_exported = surveys.iter().any(|survey| survey.exports_logos);
    surveys.iter_mut().for_each(|survey| survey.may_get_trait = is_exported);
    let mut plan = Plan::default();
    for (package, survey) in project.packages.iter().zip(&surveys) {
        let (text, findings) = manifest::rewrite(package, replacement);
        plan.add(&package.manifest, text, findings);
        match &package.usage {
            Some(usage) => plan_sources(package, usage, survey, &mut plan)?,
            _ if is_exported => plan_sources(package, &Usage::default(), survey, &mut plan)?,
            _ => {}
        }
    }
    Ok(plan)
}

fn plan_sources(package: &Package, usage: &Usage, survey: &Survey, plan: &mut Plan) -> Result<()> {
    for file in &package.sources {
        let file = file.as_ref().map_err(Failure::clone)?;
        let names_logos = file.text.contains("Logos")
            || usage.crate_names.iter().any(|name| file.text.contains(name.as_str()));
        let is_rust = file.name.extension().is_some_and(|extension| extension == "rs");
        let is_code = usage.is_direct() && file.path.starts_with(package.folder().join("src"));
        let must_parse = names_logos || is_code && survey.is_module(&file.name);
        let tokens =
            if must_parse { file.tokens().and_then(files::check_syntax) } else { file.tokens() };
        match tokens {
            Ok(tokens) if is_rust => {
                let (tokens, mut edits) = (Vec::from_iter(tokens), Edits::new(&file.text));
                renames::apply(&tokens, usage, survey, &mut edits);
                attributes::apply(&tokens, usage, survey, &mut edits);
                let (mut text, mut findings) = edits.finish();
                if text != file.text && usage.minor <= priorities::LAST_AFFECTED {
                    text = priorities::restore(&text, &mut findings);
                }
                if text != file.text || names_logos {
                    findings.extend(review::check(&text));
                }
                plan.add(file, text, findings);
            }
            Err(why) if is_rust && !survey.is_template(&file.name) && (names_logos || is_code) => {
                return Err(file.refuse(why));
            }
            _ => plan.add(file, file.text.clone(), Vec::from_iter(review::mention(&file.text))),
        }
    }
    Ok(())
}

/// With `/` on every system, as a diff has it.
fn shown(name: &Path) -> String {
    lexgen_core::support::text::printable(
        &Vec::from_iter(name.iter().map(|part| part.to_string_lossy())).join("/"),
    )
}

fn diff(Change { file, text }: &Change) -> String {
    let (name, [old, new]) =
        (shown(&file.name), [&file.text, text].map(|text| file.with_mark(text)));
    TextDiff::from_lines(&old, &new)
        .unified_diff()
        .header(&format!("a/{name}"), &format!("b/{name}"))
        .to_string()
}
