//! When each token was spoken, from where the decoder looked as it chose them.

/// The frame at which each token starts. `gazes` is by token, head and frame; only the first
/// `frames` hold sound. The tokens share those out in order, each taking the ones it looked at most.
pub(crate) fn token_starts(gazes: &[&[Vec<f32>]], frames: usize) -> Vec<usize> {
    let affinity = affinity(gazes, frames);
    // The best total with this frame given to each token, and whether it was that token's first.
    let mut totals = vec![f32::MIN; gazes.len()];
    let mut is_first = vec![vec![false; gazes.len()]; frames];
    for (frame, is_first) in is_first.iter_mut().enumerate() {
        for token in (0..gazes.len()).rev() {
            let entering = match token {
                0 if frame == 0 => 0.0,
                0 => f32::MIN,
                _ => totals[token - 1],
            };
            is_first[token] = entering > totals[token];
            totals[token] = totals[token].max(entering) + affinity[token][frame];
        }
    }
    let mut starts = vec![0; gazes.len()];
    let mut token = gazes.len().saturating_sub(1);
    for frame in (0..frames).rev() {
        if token > 0 && is_first[frame][token] {
            starts[token] = frame;
            token -= 1;
        }
    }
    starts
}

/// By token and frame: how much more this token looked there than the others did, over all heads.
fn affinity(gazes: &[&[Vec<f32>]], frames: usize) -> Vec<Vec<f32>> {
    let mut affinity = vec![vec![0.0; frames]; gazes.len()];
    let count = gazes.len() as f32;
    for head in 0..gazes.first().map_or(0, |gaze| gaze.len()) {
        let sums: Vec<f32> = gazes.iter().map(|gaze| gaze[head][..frames].iter().sum()).collect();
        for frame in 0..frames {
            let looks =
                || gazes.iter().zip(&sums).map(|(gaze, sum)| gaze[head][frame] / (sum + 1e-9));
            let mean = looks().sum::<f32>() / count;
            let spread = (looks().map(|look| (look - mean).powi(2)).sum::<f32>() / count).sqrt();
            for (row, look) in affinity.iter_mut().zip(looks()) {
                row[frame] += (look - mean) / (spread + 1e-9);
            }
        }
    }
    affinity
}
