//! Arithmetic that the user starts and may stop.

use crate::app::runs::job::Job;
use crate::stop::Stop;
use egui::Context;

/// A job, with the last thing that it sent.
pub struct Task<T> {
    job: Option<Job<T>>,
    pub latest: Option<T>,
}

impl<T> Default for Task<T> {
    fn default() -> Self {
        Self { job: None, latest: None }
    }
}

impl<T: Send + 'static> Task<T> {
    pub fn spawn(ctx: &Context, work: impl FnOnce(&Stop, &dyn Fn(T)) + Send + 'static) -> Self {
        Self { job: Some(Job::spawn(ctx, work)), latest: None }
    }

    pub fn poll(&mut self) {
        if let Some(message) = self.job.as_mut().and_then(|job| job.poll().pop()) {
            self.latest = Some(message);
        }
        self.job.take_if(|job| job.is_finished());
    }

    pub fn is_running(&self) -> bool {
        self.job.is_some()
    }

    /// Shows only while the task runs.
    pub fn stop_button(&self, ui: &mut egui::Ui) {
        if let Some(job) = &self.job {
            if ui.button("Stop").on_hover_text("End this check, and keep what it has found").clicked() {
                job.stop();
            }
            ui.spinner();
        }
    }
}
