use std::time::Duration;

use oriel_db::{Db, Sandbox};
use oriel_jobs::Jobs;

use crate::support::*;

on_each_database!(
    a_tick_fires_once_across_three_instances,
    ticks_missed_while_down_fire_once_together,
    running_instances_fire_each_second_once,
);

/// Once a year, so that the real clock passes no tick during a test.
fn yearly() -> Jobs {
    let month = chrono::Datelike::month(&chrono::Utc::now()) % 12 + 1;
    let cron = format!("0 3 15 {month} *");
    let jobs = Jobs::new().schedule(&cron, "Asia/Kolkata", note("one"));
    jobs.schedule(&cron, "asia/kolkata", note("other"))
}

const YEAR: Duration = Duration::from_hours(365 * 24);

async fn a_tick_fires_once_across_three_instances(db: &Sandbox) {
    let instance = async || start(shop(&Db::open(db.url()).unwrap()), yearly()).await;
    let apps = [instance().await, instance().await, instance().await];
    for year in 0..4 {
        tokio::join!(flush(&apps[0]), flush(&apps[1]), flush(&apps[2]));
        let mut lines: Vec<_> = apps.iter().flat_map(|app| Diary::of(app).lines()).collect();
        lines.sort();
        assert_eq!(lines, [vec!["one"; year], vec!["other"; year]].concat());
        apps.iter().for_each(|app| app.advance_clock(YEAR));
    }
}

async fn ticks_missed_while_down_fire_once_together(db: &Sandbox) {
    start(shop(db), yearly()).await;
    let jobs = yearly().schedule("0 0 29 2 *", "UTC", note("new"));
    let app = shop(db).plugin(jobs.queue("default", 1)).build().unwrap();
    app.advance_clock(5 * YEAR);
    app.start().await.unwrap();
    for _ in 0..2 {
        flush(&app).await;
        assert_eq!(Diary::of(&app).lines(), ["one", "other"]);
    }
}

async fn running_instances_fire_each_second_once(db: &Sandbox) {
    let jobs = || Jobs::new().schedule("* * * * * *", "UTC", note("tick"));
    let instance = async || start(shop(&Db::open(db.url()).unwrap()), jobs()).await;
    let began = std::time::Instant::now();
    let [a, b, c] = [instance().await, instance().await, instance().await];
    let four_ticks = until("four ticks have run", async || counts(&a).await[3] >= 4);
    while_working(&a, while_working(&b, while_working(&c, four_ticks))).await;
    let fired: u64 = counts(&a).await.iter().sum();
    assert!(fired <= began.elapsed().as_secs() + 1, "{fired} ticks");
}

#[tokio::test]
async fn check_reports_each_bad_schedule_with_its_place() {
    let line = line!() + 2;
    let jobs = Jobs::new()
        .schedule("61 * * * *", "UTC", note("a"))
        .schedule("0 3 * * *", "Europe/Pariss", note("b"))
        .schedule("0 0 30 2 *", "UTC", note("c"))
        .schedule("every night", "UTC", note("d"))
        .schedule("@daily", "UTC", note("fine"));
    let app = shop(&Db::open("sqlite::memory:").unwrap()).plugin(jobs);
    let faults = app.check().await;
    assert_eq!(faults.len(), 4, "{faults:?}");
    assert_has(
        &faults[0],
        &format!("schedules.rs:{line}: the schedule `61 * * * *`"),
    );
    assert_has(&faults[1], "did you mean `Europe/Paris`?");
    assert_has(&faults[2], "no day has such a time");
}
