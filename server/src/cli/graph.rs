//! `nominal graph`

use std::io::Write;
use std::mem::discriminant;
use std::path::PathBuf;

use clap::builder::RangedU64ValueParser;
use ide::{
    Code, DEFAULT_FUEL, DEFAULT_MOST_NODES, FileId, FilePosition, GraphFormat, Host, Language,
    Picture, Stage, Switches, TextRange, TextSize,
};

use super::inputs::Inputs;
use super::outcome::{Failure, Outcome, Verdict};
use super::report;
use super::terminal::{tell, tell_error, tell_warning};

/// What follows the name of the command.
#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A .nom, .lam or .lc file
    file: PathBuf,
    /// An expression of that file, such as the name of a constant, or a term in its notation
    #[arg(allow_hyphen_values = true)]
    term: String,
    /// The relation or function that takes a step [default: the only one, or `step`]
    #[arg(long, value_name = "NAME")]
    relation: Option<String>,
    /// The most terms to draw
    #[arg(long, value_name = "N", default_value_t = DEFAULT_MOST_NODES)]
    #[arg(value_parser = RangedU64ValueParser::<usize>::new().range(1..))]
    max: usize,
    #[arg(long, value_enum, default_value_t = Format::Dot)]
    format: Format,
    /// The budget for the steps from each term; 0 lifts it
    #[arg(long, value_name = "N", default_value_t = DEFAULT_FUEL)]
    fuel: u64,
}

/// What a graph is written in.
#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Dot,
    Svg,
}

/// Why one way to read the term gives no graph, the least telling first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Obstacle {
    Syntax(String),
    InTerm(String),
    NoGraph(String),
}

/// The file, with the term as an item after its end.
struct Asking<'a> {
    arguments: &'a Arguments,
    host: &'a mut Host,
    file: FileId,
    end: TextSize,
}

pub(super) fn run(arguments: &Arguments, switches: Switches) -> Outcome {
    let mut inputs = Inputs::load_file(&arguments.file, switches)?;
    inputs.project.host.set_fuel(arguments.fuel);
    let file = inputs.files[0];
    let snapshot = inputs.project.host.snapshot();
    let diagnostics = inputs.diagnostics_in(&snapshot, &[Stage::Static]);
    let errors: Vec<_> = diagnostics
        .iter()
        .filter(|(_, it)| report::is_error(it))
        .collect();
    for (file, diagnostic) in &errors {
        tell(&report::human(&inputs, *file, diagnostic));
    }
    drop(snapshot);

    let host = &mut inputs.project.host;
    let end = TextSize::of(host.source(file).text());
    let picture = match (Asking {
        arguments,
        host,
        file,
        end,
    })
    .picture()
    {
        Ok(picture) => picture,
        Err(Obstacle::Syntax(message) | Obstacle::InTerm(message)) => {
            tell_error(&format!("in the term: {message}"));
            return Ok(Verdict::Faulty);
        }
        Err(Obstacle::NoGraph(message)) if errors.is_empty() => {
            return Err(Failure::Message(message));
        }
        Err(Obstacle::NoGraph(message)) => {
            tell_error(&message);
            return Ok(Verdict::Faulty);
        }
    };

    std::io::stdout().write_all(picture.text.as_bytes())?;
    if picture.is_cut {
        tell_warning(&format!(
            "stopped at {} terms: `--max` allows more",
            arguments.max
        ));
    }
    if let Some(trouble) = &picture.trouble {
        tell_warning(&format!("stopped, with some steps unknown: {trouble}"));
    }
    Ok(Verdict::clean_if(
        errors.is_empty() && picture.trouble.is_none(),
    ))
}

impl Asking<'_> {
    /// The term is an expression, or else the inside of a quotation. That may need to be told its
    /// sort.
    fn picture(mut self) -> Result<Picture, Obstacle> {
        let term = self.arguments.term.trim().replace(['\n', '\r'], "\n ");
        if self.host.snapshot().is_elsa(self.file) {
            // No proof of the file can well have this name.
            return self.try_item(&format!("conf the#graph : {term}"));
        }
        if self.host.language(self.file) == Language::Lam {
            return self.try_item(&term);
        }
        let obstacle = match self.try_item(&format!("eval {term}")) {
            Ok(picture) => return Ok(picture),
            Err(obstacle) => obstacle,
        };

        let quotation = if term.contains('`') {
            term
        } else {
            format!("`{term}`")
        };
        let mut items = vec![format!("eval {quotation}")];
        let sorts = self.host.snapshot().reduced_sorts(self.position());
        items.extend(
            sorts
                .iter()
                .map(|sort| format!("eval ({quotation}: {sort})")),
        );
        let mut most_telling = obstacle;
        for item in items {
            match self.try_item(&item) {
                Ok(picture) => return Ok(picture),
                Err(other @ Obstacle::NoGraph(_)) => most_telling = other,
                Err(other) if discriminant(&other) == discriminant(&most_telling) => {}
                Err(other) => most_telling = most_telling.max(other),
            }
        }
        Err(most_telling)
    }

    fn position(&self) -> FilePosition {
        FilePosition {
            file: self.file,
            offset: self.end + TextSize::of("\n"),
        }
    }

    fn try_item(&mut self, item: &str) -> Result<Picture, Obstacle> {
        let earlier = TextRange::new(self.end, TextSize::of(self.host.source(self.file).text()));
        self.host.edit(self.file, earlier, &format!("\n{item}"));
        let snapshot = self.host.snapshot();
        let position = self.position();

        for diagnostic in snapshot.static_diagnostics(self.file) {
            match diagnostic.code {
                _ if diagnostic.range.start() < position.offset => {}
                Code::Syntax => return Err(Obstacle::Syntax(diagnostic.message)),
                _ if report::is_error(&diagnostic) => {
                    return Err(Obstacle::InTerm(diagnostic.message));
                }
                _ => {}
            }
        }
        let format = match self.arguments.format {
            Format::Dot => GraphFormat::Dot,
            Format::Svg => GraphFormat::Svg,
        };
        let relation = self.arguments.relation.as_deref();
        snapshot
            .graph(position, relation, self.arguments.max, format)
            .map_err(Obstacle::NoGraph)
    }
}
