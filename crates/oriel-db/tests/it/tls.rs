//! TLS to the server, compared with libpq's `psql`.

use std::{env, fs, path::Path, process::Command};

use oriel_db::{AssertSqlSafe, Cluster, Db, Heard, Result};
use tempfile::TempDir;

use crate::support::{hand_over, no_cluster_with, patient, run};

const IS_ENCRYPTED: &str = "SELECT ssl::text FROM pg_stat_ssl WHERE pid = pg_backend_pid()";

/// The authorities `ours` and `theirs`, and from `ours` a certificate for `localhost` and a client's.
fn make_certificates(folder: &Path) {
    let signed = "-CA ours.crt -CAkey ours.key -addext basicConstraints=CA:FALSE";
    for (name, subject, more) in [
        ("ours", "ours", String::new()),
        ("theirs", "theirs", String::new()),
        (
            "server",
            "localhost",
            format!("{signed} -addext subjectAltName=DNS:localhost"),
        ),
        ("client", "oriel", signed.into()),
    ] {
        let arguments = format!(
            "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 \
             -subj /CN={subject} -keyout {name}.key -out {name}.crt {more}"
        );
        run(Command::new("openssl")
            .args(arguments.split_whitespace())
            .current_dir(folder));
    }
}

/// The database `postgres` takes any connection, `private` only TLS, `plain` none, and
/// `mutual` only a client's certificate.
async fn serve_tls(cluster: &Cluster, certificates: &Path, own: &Path) -> Result<()> {
    let db = Db::open_with(&cluster.url(), patient())?;
    let rules = "host postgres all 127.0.0.1/32 password\nhostssl private all 127.0.0.1/32 password\n\
                 hostnossl plain all 127.0.0.1/32 password\nhostssl mutual all 127.0.0.1/32 cert\n";
    fs::write(own.join("rules"), rules).unwrap();
    let mut statements = vec!["ALTER SYSTEM SET ssl = on".to_owned()];
    for (setting, file) in [
        ("ssl_cert_file", "server.crt"),
        ("ssl_key_file", "server.key"),
        ("ssl_ca_file", "ours.crt"),
    ] {
        fs::copy(certificates.join(file), own.join(file)).unwrap();
        statements.push(format!(
            "ALTER SYSTEM SET {setting} = '{}'",
            own.join(file).display()
        ));
    }
    statements.push(format!(
        "ALTER SYSTEM SET hba_file = '{}'",
        own.join("rules").display()
    ));
    statements.extend(["private", "plain", "mutual"].map(|name| format!("CREATE DATABASE {name}")));
    hand_over(own, &db).await?;
    for statement in statements {
        db.query(AssertSqlSafe(statement)).execute().await?;
    }
    cluster.restart()
}

/// Variables are tried in another process: this test again, which then only connects.
async fn connect_and_report(url: &str) {
    let outcome = async {
        let db = Db::open_with(url, patient())?;
        let encrypted: String = db.query(IS_ENCRYPTED).one().await?;
        assert_eq!(db.listen(["news"]).next().await, Some(Heard::Connected));
        Result::<_>::Ok(encrypted)
    };
    println!(
        "outcome: {}",
        outcome
            .await
            .unwrap_or_else(|error| format!("refused: {error}"))
    );
}

#[tokio::test]
async fn modes_files_and_variables_mean_what_they_do_to_libpq() -> Result<()> {
    if let Ok(url) = env::var("ORIEL_TLS_TEST_URL") {
        connect_and_report(&url).await;
        return Ok(());
    }
    if no_cluster_with(&["openssl", "psql"]) {
        return Ok(());
    }
    let [folder, own] = [(); 2].map(|()| TempDir::with_prefix("oriel-tls-").unwrap());
    make_certificates(folder.path());
    let home = folder.path().join("wary/.postgresql");
    fs::create_dir_all(&home).unwrap();
    fs::copy(folder.path().join("theirs.crt"), home.join("root.crt")).unwrap();
    let cluster = Cluster::temporary()?;
    serve_tls(&cluster, folder.path(), own.path()).await?;
    let url = cluster.url();
    let (server, _) = url.rsplit_once('/').unwrap();

    let (tls, plain, refused) = ("true", "false", "refused");
    for (rest, variables, expected) in [
        ("postgres", "", tls),
        ("postgres?sslmode=disable", "", plain),
        ("postgres?sslmode=allow", "", plain),
        ("private?sslmode=allow", "", tls),
        ("plain?sslmode=prefer", "", plain),
        ("plain?ssl=true", "", refused),
        ("plain", "PGREQUIRESSL=1", refused),
        ("private?sslmode=prefer&sslrootcert=theirs.crt", "", refused),
        ("postgres?sslmode=require", "", tls),
        ("postgres?sslmode=require&sslrootcert=ours.crt", "", tls),
        (
            "postgres?sslmode=require&sslrootcert=theirs.crt",
            "",
            refused,
        ),
        ("postgres?sslmode=require&sslrootcert=missing.crt", "", tls),
        (
            "postgres?sslmode=require",
            "PGSSLROOTCERT=theirs.crt",
            refused,
        ),
        (
            "postgres?sslrootcert=theirs.crt",
            "PGSSLMODE=require",
            refused,
        ),
        (
            "postgres?sslrootcert=ours.crt",
            "PGSSLMODE=require PGSSLROOTCERT=theirs.crt",
            tls,
        ),
        ("postgres?sslmode=require", "HOME=wary", refused),
        ("postgres", "PGSSLMODE=verify_full", refused),
        ("postgres?sslmode=verify-ca", "", refused),
        (
            "postgres?sslmode=verify-ca&sslrootcert=missing.crt",
            "",
            refused,
        ),
        ("postgres?sslmode=verify-ca&sslrootcert=ours.crt", "", tls),
        (
            "postgres?sslmode=verify-full&sslrootcert=ours.crt",
            "",
            refused,
        ),
        (
            "postgres?sslmode=verify-full&sslrootcert=ours.crt&host=localhost",
            "",
            tls,
        ),
        ("mutual?sslmode=require", "", refused),
        (
            "mutual?sslmode=require&sslcert=client.crt",
            "PGSSLKEY=client.key",
            tls,
        ),
    ] {
        let url = format!("{server}/{rest}");
        let output = |command: &mut Command| {
            let variables = variables.split(' ').filter_map(|pair| pair.split_once('='));
            command
                .env_clear()
                .envs(env::vars().filter(|(name, _)| name == "PATH"));
            command
                .env("HOME", ".")
                .env("ORIEL_TLS_TEST_URL", &url)
                .envs(variables);
            String::from_utf8(command.current_dir(&folder).output().unwrap().stdout).unwrap()
        };
        let libpq = output(Command::new("psql").args(["-XAtwc", IS_ENCRYPTED, &url]));
        let libpq = libpq.lines().next().unwrap_or(refused);
        assert_eq!(libpq, expected, "psql: {rest} {variables}");
        let this_test = ["tls::modes_files_and_variables", "--nocapture"];
        let ours = output(Command::new(env::current_exe().unwrap()).args(this_test));
        assert!(
            ours.contains(&format!("outcome: {expected}")),
            "{rest} {variables}: {ours}"
        );
    }
    Ok(())
}
