use std::sync::Arc;

use oriel_dispatch::{App, Application, Context, Controller, Installer, Plugin, Result, get};
use oriel_markdown::{FileName, Markdown};
use oriel_view::{ErrorKind, Home};

use crate::content::Route;
use crate::mount::{Mount, Mounts};
use crate::options::Options;
use crate::project::NO_JEKYLL;
use crate::search::IndexFile;
use crate::settings::Settings;
use crate::{diagrams, serve, theme};

/// A folder of Markdown, as a plugin that serves it.
///
/// It adds the actions `NAME/page`, whose parameter is a path in the site, and, unless it is at the
/// root, `NAME/index`. Its config section is `sites.NAME`.
#[derive(Debug)]
#[must_use]
pub struct Site {
    name: Option<String>,
    options: Options,
    mount: Option<Arc<Mount>>,
    /// What `check` has to say of its settings.
    fault: Option<oriel_view::Error>,
}

impl Site {
    /// The site in a folder, given relative to the application's home or as an absolute path. It
    /// may be the Markdown itself, or the root of a Zola, Hugo, Jekyll, mdBook or MkDocs project.
    pub fn new(folder: impl Into<String>) -> Self {
        let options = Options {
            at: String::new(),
            markdown: Markdown::new(),
            standalone: false,
            folder_title: String::new(),
            home: Home::default(),
            settings: Settings::new(folder.into()),
        };
        Self {
            name: None,
            options,
            mount: None,
            fault: None,
        }
    }

    /// Sets the path that it is served under. The default is the root.
    pub fn at(mut self, path: &str) -> Self {
        path.trim_matches('/').clone_into(&mut self.options.at);
        self
    }

    /// Sets the namespace of its actions. The default is its path, or `site` at the root.
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.name = Some(name.into());
        self
    }

    /// Sets the title. The default is the project's, else the front page's, else the folder's name.
    pub fn title(mut self, title: impl Into<String>) -> Self {
        self.options.settings.title = Some(title.into());
        self
    }

    /// Says what the site is about.
    pub fn description(mut self, description: impl Into<String>) -> Self {
        self.options.settings.description = Some(description.into());
        self
    }

    /// Names the author, for the feeds.
    pub fn author(mut self, author: impl Into<String>) -> Self {
        self.options.settings.author = Some(author.into());
        self
    }

    /// Sets the language, such as `pt-BR`. The default is the project's, else `en`.
    pub fn language(mut self, language: impl Into<String>) -> Self {
        self.options.settings.language = Some(language.into());
        self
    }

    /// Lists the languages of a folder that is no generator's project, the default one first. With
    /// `ar` among the others, `tea.ar.md` or `ar/tea.md` is at `/ar/tea/`.
    pub fn languages(mut self, tags: impl IntoIterator<Item: Into<String>>) -> Self {
        self.options.settings.languages = tags.into_iter().map(Into::into).collect();
        self
    }

    /// Sets how many posts a page of a listing shows. The default is 20.
    pub fn per_page(mut self, posts: usize) -> Self {
        self.options.settings.per_page = posts;
        self
    }

    /// Sets how many posts the feeds hold. The default is 20.
    pub fn feed_entries(mut self, posts: usize) -> Self {
        self.options.settings.feed_entries = posts;
        self
    }

    /// Sets whether drafts, and pages dated in the future, are shown.
    pub fn drafts(mut self, shown: bool) -> Self {
        self.options.settings.drafts = shown;
        self
    }

    /// Sets whether, in a folder that is no generator's project, `{{< name >}}` is filled in by the
    /// template `shortcodes/name`. It is not by default.
    pub fn shortcodes(mut self, on: bool) -> Self {
        self.options.settings.shortcodes = on;
        self
    }

    /// Names the script that draws `mermaid` fences, by its URL or its path in the site.
    pub fn mermaid(mut self, script: impl Into<String>) -> Self {
        self.options.settings.mermaid = Some(script.into());
        self
    }

    /// Sets the dialect, with its options and extensions.
    pub fn markdown(mut self, markdown: Markdown) -> Self {
        self.options.markdown = markdown;
        self
    }

    /// Sets how POD is rendered. By default `=head1` is an `<h2>`, under the page's title.
    #[cfg(feature = "pod")]
    pub fn pod(mut self, pod: oriel_pod::Pod) -> Self {
        self.options.settings.pod = pod;
        self
    }

    /// An application that is this site and nothing else, in the built-in theme.
    ///
    /// Its home is the folder, given relative to the current one. Edits show in any environment.
    /// There is no content security policy, since pages written for another generator expect none.
    pub fn into_app(mut self) -> App {
        self.options.standalone = true;
        let folder = self.options.settings.folder.clone();
        let app = App::new(Home::new(folder)).with_toml_config_only();
        #[cfg(feature = "i18n")]
        let app = app.translator(oriel_i18n::Fluent::new());
        app.set("security.content_security_policy", "").plugin(self)
    }
}

impl Plugin for Site {
    fn install(&mut self, app: &mut Installer) -> Result {
        let mut options = self.options.clone();
        let at = options.at.clone();
        let name = self
            .name
            .as_deref()
            .unwrap_or(if at.is_empty() { "site" } else { &at });
        let section = format!("sites.{}", name.replace('/', "."));
        let settings = &mut options.settings;
        app.config().apply(&section, settings)?;
        self.fault = (settings.mermaid.as_ref()).and_then(|script| diagrams::blocked(script, app));

        // From the current folder, so that messages name files as the user would.
        let home = if options.standalone {
            &Home::default()
        } else {
            app.home()
        };
        let (files, path) = (
            home.files(&settings.folder),
            home.path().join(&settings.folder),
        );
        if !files.exists() {
            let message = format!("there is no folder `{}` to make a site of", path.display());
            return Err(oriel_view::Error::new(ErrorKind::NotFound, message).into());
        }
        settings.verify(&section)?;
        let path = path.canonicalize().unwrap_or(path);
        let folder_name = path
            .file_name()
            .map_or("Site".into(), |name| name.to_string_lossy());
        options.folder_title = FileName::of_stem(&folder_name).title();

        options.home = home.clone();

        let mount = Arc::new(Mount::new(files, options));
        let mut mounts = app.state::<Mounts>().cloned().unwrap_or_default();
        mounts.0.push(Arc::clone(&mount));
        app.add_state(mounts);
        app.add_view(theme::VIEW, theme::Theme::new());
        app.add_controller(controller(name, &mount));
        self.mount = Some(mount);
        Ok(())
    }

    async fn start(&self, app: &Application) -> Result {
        if let Some(mount) = &self.mount {
            mount.serving("", app)?;
        }
        Ok(())
    }

    async fn check(&self, app: &Application) -> Vec<oriel_view::Error> {
        match self.mount.as_ref().map(|mount| mount.content(app)) {
            Some(Ok(content)) => [self.fault.as_slice(), &content.report.errors].concat(),
            Some(Err(error)) => vec![error],
            None => Vec::new(),
        }
    }

    fn pages(&self, app: &Application) -> Vec<String> {
        // A site that cannot be read fails its own requests, which is where an export learns of it.
        let content = self
            .mount
            .as_ref()
            .and_then(|mount| mount.content(app).ok());
        content.map_or_else(Vec::new, |content| {
            content
                .published()
                .filter(|(key, route)| match route {
                    // On a disk that ignores letter case, it would replace its own target.
                    Route::Redirect(to) => to.to_lowercase() != key.to_lowercase(),
                    _ => *key != NO_JEKYLL,
                })
                .map(|(key, _)| content.base.url(key))
                .chain(IndexFile::all(&content).map(|(key, _)| content.base.url(&key)))
                .collect()
        })
    }
}

fn controller(name: &str, mount: &Arc<Mount>) -> Controller {
    let under = |folder: &'static str| {
        let mount = Arc::clone(mount);
        async move |c: &mut Context| {
            let mut path: String = c.param("path")?;
            path.insert_str(0, folder);
            serve::respond(&mount, &path, c).await
        }
    };
    let at = &mount.options.at;
    let mut controller = Controller::new(name)
        .at(&format!("/{at}"))
        .action(get("page", under("")).at("{*path}"));
    // At the root, the application may have a front page of its own.
    if !at.is_empty() {
        let mount = Arc::clone(mount);
        let index = async move |c: &mut Context| serve::respond(&mount, "", c).await;
        controller = controller.action(get("index", index).at(&format!("/{at}/")));
    }
    // The framework's own route there would hide a folder of the site that is called `static`.
    if mount.options.standalone {
        controller = controller.action(get("static", under("static/")).at("static/{*path}"));
        // Without these, a page's URL would be redirected to the probe of the same name.
        for (name, key) in [("healthz", "healthz/"), ("readyz", "readyz/")] {
            let mount = Arc::clone(mount);
            let page = async move |c: &mut Context| serve::respond(&mount, key, c).await;
            controller = controller.action(get(name, page).at(key));
        }
    }
    controller
}
