use std::{fs::Permissions, os::unix::fs::PermissionsExt};

use oriel_db::{Cluster, Db, DevelopmentServer, Dialect, ErrorKind, Result};

use crate::support::{add, assert_says, create_numbers, numbers, patient};
use crate::tools::require;

#[tokio::test]
async fn the_last_user_stops_postgresql_and_its_data_is_kept() -> Result<()> {
    comes_and_goes(Dialect::Postgres).await
}

#[cfg(feature = "mysql")]
#[tokio::test]
async fn the_last_user_stops_mariadb_and_its_data_is_kept() -> Result<()> {
    comes_and_goes(Dialect::MySql).await
}

async fn comes_and_goes(dialect: Dialect) -> Result<()> {
    if !require(dialect, Cluster::is_installed_for(dialect)) {
        return Ok(());
    }
    let folder = tempfile::tempdir().unwrap();
    std::fs::set_permissions(&folder, Permissions::from_mode(0o755)).unwrap();
    let join = || DevelopmentServer::join(&dialect.to_string(), folder.path());
    let (first, second) = (join()?, join()?);
    let db = Db::open_with(&first.url(), patient())?;
    drop(first);
    create_numbers(&db).await?;
    add(&db, 7).await?;

    drop(second);
    assert_eq!(
        numbers(&db).await.unwrap_err().kind(),
        ErrorKind::Unavailable
    );
    let again = join()?;
    assert_eq!(
        numbers(&Db::open_with(&again.url(), patient())?).await?,
        [7]
    );
    Ok(())
}

#[test]
fn sqlite_has_no_server() {
    let folder = tempfile::tempdir().unwrap();
    let error = DevelopmentServer::join("sqlite", folder.path()).unwrap_err();
    assert_says(&error, &["not a kind of database server"]);
}
