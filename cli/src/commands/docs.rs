//! `inkspec docs`.

use std::path::{Path, PathBuf};

use inkspec_codegen::interpret::Interpreter;
use inkspec_codegen::load::Loader;
use inkspec_codegen::model::Panel;
use inkspec_codegen::output::reference::{self, Format, Site, Subject};
use inkspec_codegen::text::counted;
use inkspec_sim::{Palette, Simulator};

use super::keyword;
use crate::catalogue::{self, load};
use crate::console;
use crate::failure::{Failure, Result};
use crate::output::{FileKind, Force, Outputs};

const PAGE: FileKind =
    FileKind { name: "from `inkspec docs`", recognises: reference::is_generated };

/// Write reference pages for panels, their controllers and boards, with an index
#[derive(clap::Args)]
#[command(after_help = "Examples:
  inkspec docs --out site --format html
  inkspec docs my-panel.toml gdew0213c38 --out docs/panels
  inkspec docs my-panel.toml --out docs/panels --templates my-templates

The HTML needs no server and no network: open index.html.")]
pub struct Args {
    /// Panels or boards, by id, alias or path [default: the whole catalogue]
    #[arg(value_name = "PANEL")]
    panels: Vec<String>,
    /// The folder to write to, which is created if need be
    #[arg(short, long, value_name = "DIR")]
    out: PathBuf,
    /// Markdown, or a static site
    #[arg(long, default_value = "md", value_parser = keyword::<Format>(), ignore_case = true)]
    format: Format,
    /// List the whole catalogue in the index, and not only the panels that get a page
    #[arg(long)]
    full_index: bool,
    /// A folder whose panel.md, controller.md, board.md or index.md (or .html) replaces the built-in template
    #[arg(long, value_name = "DIR")]
    templates: Option<PathBuf>,
    #[command(flatten)]
    force: Force,
}

impl Args {
    pub fn run(self) -> Result {
        let (site, mut inputs) = self.site(&mut catalogue::loader()?)?;
        let files = site.render(self.format, self.templates.as_deref()).map_err(Failure::Input)?;
        // With one folder for both, the page `index.md` would replace its own template.
        if let Some(folder) = &self.templates {
            inputs.extend(files.keys().map(|path| folder.join(path)));
        }

        Outputs::new(self.force, inputs).write_tree(&self.out, PAGE, &files)?;
        let count = counted(files.len(), "file");
        console::note(format_args!("wrote {count} to `{}`", self.out.display()));
        Ok(())
    }

    /// What to document, and the files that it was read from.
    fn site(&self, loader: &mut Loader) -> Result<(Site, Vec<PathBuf>)> {
        let is_whole = self.panels.is_empty();
        let (board_names, names) = match is_whole {
            true => (loader.board_ids(), loader.panel_ids()),
            false => {
                let names = self.panels.iter().cloned();
                names.partition(|name| loader.is_board(name, catalogue::here()))
            }
        };
        // Loading them all first reports every panel's mistakes in one run.
        let outcomes: Vec<_> = names.iter().map(|name| load(loader, Loader::panel, name)).collect();
        let panels: Vec<_> = outcomes.into_iter().collect::<Result<_>>()?;

        let (mut site, mut inputs) = (Site::default(), Vec::new());
        for (name, (panel, files)) in names.iter().zip(panels) {
            let file = (!files.is_empty()).then(|| path_to_show(name)).flatten();
            site.subjects.push(Subject { preview: preview(&panel), panel, file });
            inputs.extend(files);
        }
        for name in &board_names {
            let (board, files) = load(loader, Loader::board, name)?;
            site.boards.push(board);
            inputs.extend(files);
        }
        site.is_complete = is_whole || self.full_index;
        if is_whole {
            for id in loader.controller_ids() {
                site.controllers.push(load(loader, Loader::controller, &id)?.0);
            }
        } else if self.full_index {
            for id in loader.panel_ids() {
                site.listed.push(load(loader, Loader::panel, &id)?.0);
            }
            for id in loader.board_ids() {
                site.listed_boards.push(load(loader, Loader::board, &id)?.0);
            }
        }
        Ok((site, inputs))
    }
}

/// How a page's snippet names a user's file. An absolute path would hold on this machine alone.
fn path_to_show(name: &str) -> Option<String> {
    let path = Path::new(name);
    let shown = if path.is_absolute() { path.file_name()?.to_str()? } else { name };
    path.is_file().then(|| shown.replace(std::path::MAIN_SEPARATOR, "/"))
}

/// What the simulated glass shows once the panel's driver has sent the test card.
fn preview(panel: &Panel) -> Option<Vec<u8>> {
    let card = inkspec_photos::test_card(panel.width.into(), panel.height.into(), &panel.inks);
    let sim = Simulator::from_panel(panel);
    let mut driver = Interpreter::new(panel, sim.read_bus(), sim.reset(), sim.busy(), sim.delay());
    if let Err(error) = driver.show(panel.modes.first()?, |x, y| card.ink(x, y)) {
        console::note(format_args!("warning: `{}` gets no preview: {error}", panel.id));
        return None;
    }
    Some(sim.picture().to_png(Palette::Paper))
}
