//! Whether ten times the input takes about ten times as long.

use std::time::{Duration, Instant};

use fastrand::Rng;

use super::trial::Trials;
use super::{Grammar, seed, tell, time};

/// Linear work comes to 10 and quadratic work to 100. Caches and sorting add a little to the first.
const MOST_RATIO: f64 = 25.0;
/// The bounds of the smaller input, in bytes.
const SHORTEST: usize = 500;
const LONGEST: usize = 100_000;

/// Times `read` on each of the `shapes`, and then on repeats of the grammar's fragments.
///
/// In a shape, what stands between `⟦` and `⟧` is repeated, with `№` for the number of the repeat.
pub(crate) fn grows_linearly(grammar: Grammar, shapes: &[&str], read: impl Fn(&str)) {
    let (seed, time, trials) = (seed(), time(), Trials::new());
    let (mut rng, fragments, start) = (Rng::with_seed(seed), grammar.fragments(), Instant::now());
    let random = std::iter::from_fn(|| {
        let mut some = |least, most| {
            let count = rng.usize(least..=most);
            String::from_iter((0..count).map(|_| fragments[rng.usize(..fragments.len())]))
        };
        (start.elapsed() < time).then(|| format!("{}⟦{}⟧{}", some(0, 1), some(1, 3), some(0, 1)))
    });
    // A longer run can afford larger inputs, on which a cheap rescan shows too.
    let enough = (time / 1000).clamp(Duration::from_millis(3), Duration::from_millis(30));

    tell(&format!("seed {seed},"));
    let (mut ratios, mut faults) = (Vec::new(), String::new());
    for shape in shapes.iter().map(ToString::to_string).chain(random) {
        match trials.run(&shape, || ratio(&shape, enough, &read)) {
            Ok(ratio) if ratio <= MOST_RATIO => ratios.push(ratio),
            Ok(ratio) => faults += &format!("\n{shape:?} takes {ratio:.0} times as long"),
            Err(it) => faults += &format!("\n{shape:?} fails at {}: {}", it.location, it.message),
        }
    }
    let worst = ratios.iter().copied().fold(0.0, f64::max);
    tell(&format!("{} shapes within {worst:.1} times:", ratios.len()));
    assert!(
        faults.is_empty(),
        "seed {seed}, on ten times the input:{faults}"
    );
}

/// How many times as long ten times the repeats take, without what any input costs.
fn ratio(shape: &str, enough: Duration, read: impl Fn(&str)) -> f64 {
    let cost = |repeats| {
        let text = spelt(shape, repeats);
        let start = processor_time();
        read(&text);
        processor_time() - start
    };
    let fixed = cost(1).min(cost(1));
    let enough = enough.max(fixed / 2);
    let step = (spelt(shape, 2).len() - spelt(shape, 1).len()).max(1);

    let mut repeats = SHORTEST.div_ceil(step);
    let mut small = cost(repeats).saturating_sub(fixed);
    while small < enough && repeats * step * 2 <= LONGEST {
        let factor = if small * 8 < enough && repeats * step * 4 <= LONGEST {
            4
        } else {
            2
        };
        repeats *= factor;
        small = cost(repeats).saturating_sub(fixed);
    }
    let once = || (cost(repeats * 10).saturating_sub(fixed)).div_duration_f64(small.max(enough));
    match once() {
        // Other programs can only have slowed it.
        ratio if ratio > MOST_RATIO => ratio.min(once()),
        ratio => ratio,
    }
}

fn spelt(shape: &str, repeats: usize) -> String {
    let part = |(index, part): (usize, &str)| match index % 2 {
        0 => part.to_owned(),
        _ if !part.contains('№') => part.repeat(repeats),
        _ => (0..repeats)
            .map(|n| part.replace('№', &n.to_string()))
            .collect(),
    };
    shape.split(['⟦', '⟧']).enumerate().map(part).collect()
}

/// That of all threads, since some parsers work on others. So these tests run one at a time.
#[expect(unsafe_code)]
fn processor_time() -> Duration {
    let mut time = libc::timespec {
        tv_sec: 0,
        tv_nsec: 0,
    };
    // SAFETY: `time` is a `timespec` that the call may write to.
    let status = unsafe { libc::clock_gettime(libc::CLOCK_PROCESS_CPUTIME_ID, &raw mut time) };
    assert_eq!(status, 0);
    Duration::new(
        time.tv_sec.try_into().unwrap(),
        time.tv_nsec.try_into().unwrap(),
    )
}

#[test]
#[ignore = "timed: `make fuzz` runs it"]
fn a_rescan_is_told_from_one_pass() {
    let pass = |text: &str| _ = std::hint::black_box(text.bytes().filter(|&it| it == b'b').count());
    let rescan = |text: &str| {
        text.match_indices('b')
            .for_each(|(at, _)| pass(&text[..at]))
    };
    let enough = Duration::from_millis(3);
    assert!(ratio("⟦aaaaaaab⟧", enough, pass) <= MOST_RATIO);
    assert!(ratio("⟦aaaaaaab⟧", enough, rescan) > MOST_RATIO);
}
