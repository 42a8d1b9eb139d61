//! What a training run ends with: its results on stdout, and a page of its learning curves.

use std::io::{self, Write};
use std::path::Path;

use anyhow::Result;

use crate::cli::terminal;
use crate::train::{FamilyResult, Metrics, OnlineResult, Summary};
use crate::{atomic_file, report};

const PAGE: &str = "report.html";

pub(super) fn present(summary: &Summary, folder: &Path, json: bool) -> Result<()> {
    if let Err(error) = write_page(summary, folder) {
        terminal::warn(format_args!("warning: cannot write the learning curves: {error:#}"));
    }
    let mut out = io::stdout().lock();
    if json {
        let mut fields = serde_json::to_value(summary)?;
        fields["run"] = folder.to_string_lossy().into();
        return Ok(writeln!(out, "{fields}")?);
    }
    let (Summary { steps, episodes, seconds, .. }, run) = (summary, folder.display());
    writeln!(out, "Trained on {episodes} episodes ({steps} steps) in {seconds:.1} s.")?;
    if summary.results.is_empty() && summary.online.is_none() {
        return Ok(writeln!(out, "Stopped and saved. Go on with: mkp train {run} --resume")?);
    }
    match &summary.online {
        Some(online) => write_online(&mut out, online, summary.unseen)?,
        None => write_results(&mut out, summary)?,
    }
    let flag = if summary.online.is_some() { "--online " } else { "" };
    Ok(writeln!(
        out,
        "\nThe run is in {run}, with its learning curves in {PAGE}. Use it with {flag}--model {run}"
    )?)
}

fn write_results(out: &mut impl Write, Summary { results, unseen, .. }: &Summary) -> Result<()> {
    let proven: usize = results.iter().map(|result| result.proven).sum();
    let count: usize = results.iter().map(|result| result.instances).sum();
    let reference = if 2 * proven > count { "the optimum" } else { "an upper bound" };
    let instances = if *unseen { "unseen" } else { "the validation" };
    writeln!(
        out,
        "\nPercent of {reference} on {instances} instances, one greedy rollout of the best checkpoint:\n"
    )?;
    let width = results.iter().map(|result| result.name.len()).fold(6, usize::max);
    let start = if results.iter().any(|result| result.start.is_some()) { "    start" } else { "" };
    writeln!(out, "{:width$}  instances  proven   policy{start}   greedy", "family")?;
    for FamilyResult { name, instances, proven, policy, start, greedy, .. } in results {
        let start = start.map(|start| format!("  {start:7.3}")).unwrap_or_default();
        writeln!(
            out,
            "{name:width$}  {instances:9}  {proven:6}  {policy:7.3}{start}  {greedy:7.3}"
        )?;
    }
    if proven < count {
        writeln!(
            out,
            "\nWhere no optimum is proven, the figures are against an upper bound and err low."
        )?;
    }
    Ok(())
}

fn write_online(out: &mut impl Write, result: &OnlineResult, unseen: bool) -> Result<()> {
    let OnlineResult { objective, streams, methods, hindsight, bound, proven, .. } = result;
    let Some((_, first_fit)) = methods.last().filter(|_| *streams > 0) else {
        return Ok(writeln!(out, "\nNo held-out stream could be packed by every method.")?);
    };
    let (measure, kind) = (
        if objective.minimizes() { "knapsacks" } else { "profit" },
        if unseen { "unseen" } else { "held-out" },
    );
    writeln!(
        out,
        "\nThe mean on {streams} {kind} streams, with each item placed before the next is seen:\n"
    )?;
    writeln!(out, "{:14}  {measure:>12}  against first-fit  of hindsight", "method")?;
    let percent = |part: f64, whole: f64| if whole > 0.0 { 100.0 * part / whole } else { 100.0 };
    let methods = methods.iter().map(|(name, figure)| (name.as_str(), *figure));
    for (name, figure) in methods.chain([("hindsight", *hindsight)]) {
        let (gain, share) = (percent(figure, *first_fit) - 100.0, percent(figure, *hindsight));
        writeln!(out, "{name:14}  {figure:12.2}  {gain:+16.2}%  {share:11.2}%")?;
    }
    write!(out, "\nHindsight is the best packing with all items known, ")?;
    Ok(match proven == streams {
        true => writeln!(out, "proven optimal on every stream."),
        false => writeln!(
            out,
            "proven optimal on {proven} streams.\nThe mean of its bounds is {bound:.2}."
        ),
    }?)
}

fn write_page(summary: &Summary, folder: &Path) -> Result<()> {
    let mut series: Vec<(String, Vec<(f64, f64)>)> = Vec::new();
    for metrics in Metrics::read(folder) {
        let scalars = metrics.scalars();
        series.resize_with(scalars.len(), Default::default);
        for ((name, value), (title, points)) in scalars.into_iter().zip(&mut series) {
            *title = name.replace('_', " ");
            points.extend(value.map(|value| (metrics.steps as f64, value)));
        }
    }
    let mut facts = vec![
        ("episodes".to_owned(), summary.episodes.to_string()),
        ("steps".to_owned(), summary.steps.to_string()),
        ("seconds".to_owned(), format!("{:.1}", summary.seconds)),
    ];
    for result in &summary.results {
        let start = result.start.map(|start| format!("start {start:.2}%, ")).unwrap_or_default();
        facts.push((
            result.name.clone(),
            format!("{:.2}% ({start}greedy {:.2}%)", result.policy, result.greedy),
        ));
    }
    for (method, figure) in summary.online.iter().flat_map(|online| &online.methods) {
        facts.push((method.clone(), format!("{figure:.2}")));
    }
    series.retain(|(_, points)| !points.is_empty());
    let page = report::curves(&folder.display().to_string(), &facts, "steps", &series)?;
    Ok(atomic_file::write(&folder.join(PAGE), page.as_bytes())?)
}
