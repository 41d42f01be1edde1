use oriel_db::{
    BoxError, Db, Decimal, Dialect, ErrorKind, Fixtures, FromSql, Result, Sandbox, Value,
};

use crate::support::{assert_says, on_postgres, spelled};

on_all!(
    decimals_come_back_digit_for_digit_and_in_order,
    decimals_compare_as_numbers,
    numeric_still_reads_as_floats_and_integers,
    fixtures_and_dumps_keep_every_digit,
);

fn decimal(text: &str) -> Decimal {
    text.parse().unwrap()
}

async fn create(db: &Db, prices: &[Decimal]) -> Result<()> {
    db.script(match db.dialect() {
        Dialect::Sqlite => "CREATE TABLE items (price DECIMAL TEXT COLLATE decimal)",
        Dialect::MySql => "CREATE TABLE items (price DECIMAL(65, 30))",
        _ => "CREATE TABLE items (price NUMERIC)",
    })
    .await?;
    db.transaction(async |tx| {
        for price in prices {
            tx.query("INSERT INTO items VALUES ($1)")
                .bind(price)
                .execute()
                .await?;
        }
        Ok(())
    })
    .await
}

/// Numbers as the column gives them back. MySQL's has one scale for all of them.
fn as_stored(db: &Db, numbers: &[&str]) -> Vec<String> {
    let stored = |text: &&str| match db.dialect() {
        Dialect::MySql => decimal(text).normalize().to_string(),
        _ => text.to_string(),
    };
    numbers.iter().map(stored).collect()
}

async fn prices(db: &Db) -> Result<Vec<String>> {
    let prices: Vec<Decimal> = db
        .query("SELECT price FROM items ORDER BY price")
        .all()
        .await?;
    let prices: Vec<_> = prices.iter().map(Decimal::to_string).collect();
    Ok(as_stored(
        db,
        &Vec::from_iter(prices.iter().map(String::as_str)),
    ))
}

async fn decimals_come_back_digit_for_digit_and_in_order(db: &Sandbox) -> Result<()> {
    let mut random = fastrand::Rng::with_seed(15);
    let mut numbers = vec![Decimal::MIN, Decimal::MAX, Decimal::new(1, 28)];
    numbers.extend(["19.90", "0.00", "10000", "-0.0001", "100000000.000"].map(decimal));
    numbers.extend((0..200).map(|_| {
        let digits = random.i128(..) >> random.u32(33..120);
        Decimal::from_i128_with_scale(digits, random.u32(0..=28))
    }));
    numbers.sort();
    numbers.dedup();
    let expected: Vec<_> = numbers.iter().map(Decimal::to_string).collect();
    random.shuffle(&mut numbers);
    create(db, &numbers).await?;
    let digits = Vec::from_iter(expected.iter().map(String::as_str));
    assert_eq!(prices(db).await?, as_stored(db, &digits));
    for number in numbers {
        let echoed: Decimal = db.query("SELECT $1").bind(number).one().await?;
        assert_eq!(echoed.to_string(), number.to_string());
    }
    if db.dialect() == Dialect::MySql {
        return Ok(());
    }
    let as_text = "SELECT CAST(price AS TEXT) AS digits FROM items ORDER BY price";
    assert_eq!(db.query(as_text).all::<String>().await?, expected);
    Ok(())
}

async fn decimals_compare_as_numbers(db: &Sandbox) -> Result<()> {
    create(db, &["0.10", "0.20", "9.5", "19.90", "100"].map(decimal)).await?;
    let count = async |sql: &'static str, price| {
        db.query(spelled(db, sql))
            .bind(decimal(price))
            .one::<i64>()
            .await
    };
    assert_eq!(
        count("SELECT count(*) FROM items WHERE price = $1", "19.9").await?,
        1
    );
    assert_eq!(
        count("SELECT count(*) FROM items WHERE price > $1", "10").await?,
        2
    );
    let doubled = "SELECT count(*) FROM items WHERE price * 2 > CAST($1 AS NUMERIC)";
    assert_eq!(count(doubled, "10").await?, 3);
    let sum = "SELECT sum(price) FROM items WHERE price < 1";
    assert_eq!(db.query(sum).one::<Decimal>().await?, decimal("0.30"));
    let most = "SELECT max(price) FROM items WHERE price < 50";
    let most = db.query(most).one::<Decimal>().await?.to_string();
    assert_eq!(as_stored(db, &[&most]), as_stored(db, &["19.90"]));

    let null = db.query("INSERT INTO items VALUES ($1) RETURNING price");
    assert_eq!(
        null.bind(None::<Decimal>).one::<Option<Decimal>>().await?,
        None
    );
    Ok(())
}

async fn numeric_still_reads_as_floats_and_integers(db: &Sandbox) -> Result<()> {
    struct Own(f64);

    impl FromSql for Own {
        fn from_sql(value: Value<'_>) -> Result<Self, BoxError> {
            match value {
                Value::Float(number) => Ok(Self(number)),
                _ => Err("not a float".into()),
            }
        }
    }

    db.script(
        "CREATE TABLE t (a NUMERIC(9, 2), b NUMERIC(9, 2)); INSERT INTO t VALUES (19.90, -5.00)",
    )
    .await?;
    let (float, own, exact, whole): (f64, Own, Decimal, i32) =
        db.query("SELECT a, a, a, b FROM t").one().await?;
    assert_eq!(
        (float, own.0, exact, whole),
        (19.9, 19.9, decimal("19.9"), -5)
    );
    Ok(())
}

async fn fixtures_and_dumps_keep_every_digit(db: &Sandbox) -> Result<()> {
    create(db, &[]).await?;
    let set = |text: &str| Fixtures::new([("set.toml", text)]);
    let rows = "items = [{ price = 19.90 }, { price = '0.10' }, { price = 7 }, \
                { price = 1_234_567_890_123_456_789.010 }]";
    let expected = ["0.10", "7", "19.90", "1234567890123456789.010"];
    set(rows)?.load(db, "set").await?;
    assert_eq!(prices(db).await?, as_stored(db, &expected));

    let error = set("items = [{ price = '19,90' }]")?
        .load(db, "set")
        .await
        .unwrap_err();
    assert_says(&error, &["row 1 of `items`", "19,90"]);

    let folder = tempfile::tempdir().unwrap();
    Fixtures::dump(db, &folder, "copy").await?;
    for dialect in [Dialect::Sqlite, Dialect::Postgres, Dialect::MySql] {
        if Sandbox::is_available(dialect) {
            let other = Sandbox::empty(dialect).await?;
            create(&other, &[]).await?;
            Fixtures::from_dir(&folder)?.load(&other, "copy").await?;
            let copied = prices(&other).await?;
            let copied = Vec::from_iter(copied.iter().map(String::as_str));
            let sent = as_stored(db, &expected);
            let sent = Vec::from_iter(sent.iter().map(String::as_str));
            assert_eq!(as_stored(db, &copied), as_stored(&other, &sent));
        }
    }
    Ok(())
}

#[tokio::test]
async fn a_numeric_too_long_for_a_decimal_is_refused_and_not_rounded() -> Result<()> {
    on_postgres(async |db| {
        let long = "SELECT 0.123456789012345678901234567890123 AS long";
        let error = db.query(long).one::<Decimal>().await.unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Decode);
        assert_says(&error, &["`long`", "28 digits"]);
        assert_eq!(db.query(long).one::<f64>().await?, 0.123_456_789_012_345_68);
        let padded = db.query("SELECT CAST(19.9 AS NUMERIC(50, 40))");
        assert_eq!(padded.one::<Decimal>().await?, decimal("19.9"));
        Ok(())
    })
    .await
}
