use oriel_view::{Error, Files, Format, Output, Place, Render, Result, Stash, Views};

use crate::Fill;
use crate::document::Document;
use crate::draft::Draft;
use crate::fill::Steps;
use crate::matching::Matching;
use crate::messages::Messages;
use crate::parse::parse;

/// A parsed file, with the rules that fill it bound to its elements.
pub(crate) struct Page {
    document: Document,
    messages: Messages,
    steps: Steps<Stash>,
    layout: Option<(&'static str, Place)>,
}

impl Page {
    /// The list of errors is never empty.
    pub(crate) fn load(root: &Files, file: &str, fill: &Fill<Stash>) -> Result<Self, Vec<Error>> {
        let (document, tree) = root.source(file).and_then(parse).map_err(|e| vec![e])?;
        let mut matching = Matching::new(&document, &tree);
        let steps = fill.bind(&mut matching, None);
        matching.finish()?;
        Ok(Self {
            messages: Messages::of(&document),
            document,
            steps,
            layout: fill.layout.clone(),
        })
    }

    pub(crate) fn layout(&self) -> Option<&(&'static str, Place)> {
        self.layout.as_ref()
    }

    pub(crate) fn missing_messages(&self, views: &Views) -> Vec<Error> {
        self.messages.check(&self.document, views)
    }

    pub(crate) fn render(&self, job: &Render<'_>, out: &mut Output) -> Result<()> {
        out.set_format(Format::HTML);
        if let Some((layout, _)) = self.layout {
            out.set_layout(layout);
        }
        let is_fragment = job.is_fragment() || self.layout.is_some();
        let mut draft = Draft::new(&self.document, job, out, is_fragment);
        self.messages.fill(&mut draft)?;
        (self.steps.run(&mut draft, job.stash()))
            .map_err(|error| error.at(self.document.source.place(0)))?;
        draft.finish();
        Ok(())
    }
}
