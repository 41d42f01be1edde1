//! Disks that ignore letter case.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use crate::path;

/// Whether the disk takes `a` and `A` for one name, as the nearest folder that is there shows.
pub(super) fn ignores_case(out: &Path) -> bool {
    let out = std::path::absolute(out).unwrap_or_else(|_| out.to_owned());
    let judge = |folder: &Path| {
        let name = folder.file_name()?.to_str().filter(|_| folder.exists())?;
        let other = [name.to_ascii_uppercase(), name.to_ascii_lowercase()]
            .into_iter()
            .find(|other| other != name)?;
        Some(folder.with_file_name(other).exists())
    };
    out.ancestors().find_map(judge).unwrap_or(false)
}

/// Drops each spare file whose name, or that of a folder it is in, is another's in other letters.
pub(super) fn drop_other_cases<T>(jobs: &mut BTreeMap<String, T>, is_spare: impl Fn(&T) -> bool) {
    let mut spellings = HashMap::new();
    for (name, _) in jobs.iter().filter(|(_, job)| !is_spare(job)) {
        spellings.extend(path::lineage(name).map(|part| (part.to_lowercase(), part.to_owned())));
    }
    jobs.retain(|name, job| {
        !is_spare(job)
            || path::lineage(name).all(|part| {
                spellings
                    .entry(part.to_lowercase())
                    .or_insert_with(|| part.to_owned())
                    == part
            })
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_redirect_yields_to_a_name_that_differs_only_in_case() {
        let jobs = [
            ("Api/Get/index.html", true),
            ("Api/old.html", true),
            ("Old/index.html", true),
            ("api/get/index.html", false),
        ];
        let mut jobs =
            BTreeMap::from(jobs.map(|(name, is_redirect)| (name.to_owned(), is_redirect)));
        drop_other_cases(&mut jobs, |&is_redirect| is_redirect);
        assert_eq!(
            Vec::from_iter(jobs.keys()),
            ["Old/index.html", "api/get/index.html"]
        );
    }
}
