//! Short sounds for snaps, limits and collisions. With no audio device there is silence.

use std::f32::consts::TAU;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};

use cpal::traits::{DeviceTrait, HostTrait, StreamTrait};
use tugcad_editor::scene::Feedback;

/// A note that glides from one pitch to another as it dies away.
#[derive(Clone, Copy)]
struct Tone {
    hertz: [f32; 2],
    seconds: f32,
    volume: f32,
}

impl Tone {
    fn of(feedback: Feedback) -> Option<Self> {
        let (hertz, seconds, volume) = match feedback {
            Feedback::Snap => ([1500.0, 1300.0], 0.025, 0.10),
            Feedback::Constraint => ([620.0, 930.0], 0.16, 0.18),
            Feedback::Limit => ([300.0, 260.0], 0.10, 0.20),
            Feedback::Collision => ([190.0, 70.0], 0.14, 0.35),
            _ => return None,
        };
        Some(Self { hertz, seconds, volume })
    }

    /// Its level at `time` seconds. It starts and ends at nothing, or the speaker would click.
    fn level(&self, time: f32) -> f32 {
        let share = (time / self.seconds).min(1.0);
        let mean_pitch = self.hertz[0] + 0.5 * share * (self.hertz[1] - self.hertz[0]);
        let envelope = (share * 20.0).min(1.0) * (1.0 - share).powi(2);
        self.volume * envelope * (TAU * mean_pitch * time).sin()
    }
}

/// Opens the audio device at the first sound, on a thread of its own, since that can take long.
#[derive(Default)]
pub struct Speaker {
    /// The second sender is never used: dropping it ends the thread.
    thread: Option<(SyncSender<Tone>, SyncSender<()>)>,
}

impl Speaker {
    pub fn play(&mut self, feedback: Feedback) {
        let Some(tone) = Tone::of(feedback) else { return };
        let (tones, _) = self.thread.get_or_insert_with(|| {
            let ((tones, queue), (alive, ended)) = (sync_channel(2), sync_channel(0));
            std::thread::spawn(move || {
                if let Some(_stream) = open(queue) {
                    ended.recv().ok();
                }
            });
            (tones, alive)
        });
        tones.try_send(tone).ok();
    }
}

fn open(queue: Receiver<Tone>) -> Option<cpal::Stream> {
    if !may_have_audio() {
        return None;
    }
    let device = cpal::default_host().default_output_device()?;
    let config: cpal::StreamConfig = device.default_output_config().ok()?.into();
    let (channels, step) = (usize::from(config.channels), 1.0 / config.sample_rate as f32);
    let (mut playing, mut time) = (None, 0.0);
    let fill = move |samples: &mut [f32], _: &cpal::OutputCallbackInfo| {
        if let Some(tone) = queue.try_iter().last() {
            (playing, time) = (Some(tone), 0.0);
        }
        for frame in samples.chunks_mut(channels) {
            frame.fill(playing.map_or(0.0, |tone| tone.level(time)));
            time += step;
        }
    };
    let stream = device.build_output_stream(config, fill, |_| (), None).ok()?;
    stream.play().ok().map(|()| stream)
}

/// ALSA prints a page of complaints when it is opened with neither a card nor a sound server.
fn may_have_audio() -> bool {
    let in_runtime_folder = |socket| {
        let folder = std::env::var_os("XDG_RUNTIME_DIR");
        folder.is_some_and(|folder| std::path::Path::new(&folder).join(socket).exists())
    };
    !cfg!(target_os = "linux")
        || std::path::Path::new("/dev/snd").exists()
        || std::env::var_os("PULSE_SERVER").is_some()
        || ["pulse/native", "pipewire-0"].into_iter().any(in_runtime_folder)
}
