use std::{
    env,
    io::{BufRead, BufReader},
    path::PathBuf,
    process::{Command, Stdio},
};

use oriel_db::{Cluster, Db, Fixtures, Migrations, Result, Sandbox};

use crate::support::{add, assert_says, create_numbers, eventually, no_cluster, numbers};

on_all!(sandboxes_are_apart_and_gone_afterwards);

async fn sandboxes_are_apart_and_gone_afterwards(first: &Sandbox) -> Result<()> {
    let second = Sandbox::empty(first.dialect()).await?;
    tokio::try_join!(create_numbers(first), create_numbers(&second))?;
    add(&second, 1).await?;
    assert_eq!(numbers(first).await?, [0; 0]);

    let url = second.url().to_owned();
    drop(second);
    match url.strip_prefix("sqlite:") {
        Some(path) => assert!(!PathBuf::from(path).parent().unwrap().exists()),
        None => assert_says(
            &numbers(&Db::open(&url)?).await.unwrap_err(),
            &["cannot connect", "database", "oriel_test_"],
        ),
    }
    Ok(())
}

/// Also the child process of [`spawn_holder`], which tells its URL and waits to be killed.
#[tokio::test]
async fn a_sandbox_comes_migrated_and_populated() -> Result<()> {
    let migrations = Migrations::new(
        "app",
        [("1_numbers.sql", "CREATE TABLE numbers (n INTEGER)")],
    )?;
    let fixtures = Fixtures::new([("default.toml", "[[numbers]]\nn = 7")])?;
    let db = Sandbox::new(&migrations, &fixtures).await?;
    assert_eq!(numbers(&db).await?, [7]);
    if env::var_os("HOLD_SANDBOX").is_some() {
        println!("\nurl={}", db.url());
        std::io::stdin().lines().next();
    }
    Ok(())
}

fn spawn_holder(variable: &str, value: &str) -> (std::process::Child, String) {
    let mut child = Command::new(env::current_exe().unwrap())
        .args(["a_sandbox_comes_migrated_and_populated", "--nocapture"])
        .env_remove("DB")
        .env_remove("TEST_DATABASE_URL")
        .envs([("HOLD_SANDBOX", "1"), (variable, value)])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut lines = BufReader::new(child.stdout.as_mut().unwrap()).lines();
    let url = lines.find_map(|line| Some(line.unwrap().strip_prefix("url=")?.to_owned()));
    (child, url.unwrap())
}

#[tokio::test]
async fn the_throwaway_cluster_goes_even_if_its_process_is_killed() -> Result<()> {
    if no_cluster() {
        return Ok(());
    }
    let (mut child, url) = spawn_holder("DB", "postgres");
    let db = Db::open(&url)?;
    let data: String = db
        .query("SELECT current_setting('data_directory')")
        .one()
        .await?;
    let folder = PathBuf::from(data).parent().unwrap().to_owned();
    assert!(folder.exists());
    child.kill().unwrap();
    child.wait().unwrap();
    eventually("the cluster is gone", async || {
        !folder.exists() && numbers(&db).await.is_err()
    })
    .await;
    Ok(())
}

#[tokio::test]
async fn a_named_server_is_used_and_left_clean() -> Result<()> {
    if no_cluster() {
        return Ok(());
    }
    let cluster = Cluster::temporary()?;
    let server = Db::open(&cluster.url())?;
    let count = "SELECT count(*) FROM pg_database WHERE datname LIKE 'oriel_test_%'";
    let (mut child, _) = spawn_holder("TEST_DATABASE_URL", &cluster.url());
    assert_eq!(server.query(count).one::<i64>().await?, 1);
    assert!(child.wait().unwrap().success());
    assert_eq!(server.query(count).one::<i64>().await?, 0);
    Ok(())
}

#[tokio::test]
async fn a_kept_cluster_keeps_its_data_and_url() -> Result<()> {
    struct StopOnDrop(Cluster);
    impl Drop for StopOnDrop {
        fn drop(&mut self) {
            self.0.stop().unwrap();
        }
    }

    if no_cluster() {
        return Ok(());
    }
    let folder = tempfile::tempdir().unwrap();
    let url = Cluster::kept(&folder)?.url();
    let running = StopOnDrop(Cluster::kept(&folder)?);
    let db = Db::open(&url)?;
    create_numbers(&db).await?;
    add(&db, 1).await?;
    drop(running);
    assert!(numbers(&db).await.is_err());
    let restarted = StopOnDrop(Cluster::kept(&folder)?);
    assert_eq!((restarted.0.url(), numbers(&db).await?), (url, vec![1]));
    Ok(())
}

#[test]
fn a_kept_cluster_does_not_take_over_a_folder_in_use() {
    if !no_cluster() {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("notes.txt"), "").unwrap();
        assert_says(&Cluster::kept(&folder).unwrap_err(), &["other files"]);
    }
}
