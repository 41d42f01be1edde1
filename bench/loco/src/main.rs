//! The benchmark page from Loco and its Tera engine, as its guide writes a view.

#[path = "../../src/book.rs"]
mod book;

use std::path::Path;

use async_trait::async_trait;
use axum::Extension;
use loco_rs::app::Hooks;
use loco_rs::boot::{BootResult, ServeParams, StartMode, create_app, start};
use loco_rs::config::Config;
use loco_rs::controller::AppRoutes;
use loco_rs::environment::Environment;
use loco_rs::prelude::*;
use loco_rs::task::Tasks;

use self::book::{Book, books, port};

const HOME: &str = env!("CARGO_MANIFEST_DIR");

struct Bench;

async fn page(
    ViewEngine(view): ViewEngine<TeraView>,
    Extension(books): Extension<&'static [Book]>,
) -> Result<Response> {
    format::render().view(&view, "books.html", data!({ "books": books }))
}

#[async_trait]
impl Hooks for Bench {
    fn app_name() -> &'static str {
        "bench"
    }

    async fn boot(
        mode: StartMode,
        environment: &Environment,
        config: Config,
    ) -> Result<BootResult> {
        create_app::<Self>(mode, environment, config).await
    }

    fn routes(_: &AppContext) -> AppRoutes {
        AppRoutes::with_default_routes().add_route(Routes::new().add("/html", get(page)))
    }

    async fn after_routes(router: axum::Router, _: &AppContext) -> Result<axum::Router> {
        let view = TeraView::from_custom_dir(&Path::new(HOME).join("../peers"), |_| Ok(()))?;
        Ok(router
            .layer(Extension(ViewEngine::from(view)))
            .layer(Extension(books(100))))
    }

    async fn connect_workers(_: &AppContext, _: &Queue) -> Result<()> {
        Ok(())
    }

    fn register_tasks(_: &mut Tasks) {}
}

#[tokio::main]
async fn main() -> Result<()> {
    let environment = Environment::Production;
    let config = environment.load_from_folder(&Path::new(HOME).join("config"))?;
    let boot = Bench::boot(StartMode::ServerOnly, &environment, config).await?;
    let address = ServeParams {
        port: port().into(),
        binding: "127.0.0.1".into(),
    };
    start::<Bench>(boot, address, true).await
}
