//! The choice of a bounded number of candidates.

/// Cuts a list of options down to a limit, by three measures of promise.
#[derive(Debug, Default)]
pub(super) struct Shortlist {
    keyed: Vec<(f64, usize)>,
}

impl Shortlist {
    /// Keeps the best half of `limit` by the first key, then the best quarter of the others by the
    /// second, and the rest by the third. Ties go to the later option; the order is kept.
    pub fn cut(
        &mut self,
        options: &mut Vec<usize>,
        limit: usize,
        keys: impl Fn(usize) -> [f64; 3],
    ) {
        if options.len() <= limit {
            return;
        }
        self.keyed.clear();
        self.keyed.extend(options.drain(..).map(|option| (0.0, option)));
        let mut rest = &mut self.keyed[..];
        for (key, quota) in
            [limit / 2, limit / 4, limit - limit / 2 - limit / 4].into_iter().enumerate()
        {
            rest.iter_mut().for_each(|entry| entry.0 = keys(entry.1)[key]);
            rest.select_nth_unstable_by(quota, |a, b| b.0.total_cmp(&a.0).then(b.1.cmp(&a.1)));
            options.extend(rest[..quota].iter().map(|entry| entry.1));
            rest = &mut rest[quota..];
        }
        options.sort_unstable();
    }
}
