//! `oriel generate deploy`.

use serde_json::json;

use super::project::Project;
use crate::Result;

pub(super) fn plan(app: &mut Project, is_behind_proxy: bool) -> Result<String> {
    let name = app.program()?;
    let values = json!({
        "name": name,
        "proxy": is_behind_proxy,
        "sessions": app.has("session"),
        "mail": app.has("mail"),
    });
    for kind in ["service", "socket", "env"] {
        let (path, blueprint) = (format!("deploy/{name}.{kind}"), format!("deploy/{kind}"));
        app.plan.render(&path, &blueprint, &values)?;
    }
    (app.plan).render("Dockerfile", "deploy/Dockerfile", &values)?;
    (app.plan).render(".dockerignore", "deploy/dockerignore", &values)?;
    if !is_behind_proxy {
        app.turn_on("tls")?;
    }

    let mut advice = format!(
        "Run `cargo build --release`, and copy target/release/{name} and deploy/ to the server.\n\
         There, fill in deploy/{name}.env, and as root:\n\n  \
         install {name} /usr/local/bin/\n  \
         install -m 600 deploy/{name}.env /etc/\n  \
         install -m 644 deploy/{name}.service deploy/{name}.socket /etc/systemd/system/\n  \
         useradd --system {name}\n  \
         systemctl enable --now {name}"
    );
    if app.has_oriel_by_path() {
        advice += "\n\nThe Dockerfile needs oriel from git or a registry: Docker cannot see a \
                   `path` outside this folder.";
    }
    Ok(advice)
}
