//! The headset through its comings and goings, and what it needs of the panels.

use std::sync::mpsc::TryRecvError;

use tugcad_editor::Input;

use super::reconnect::Reconnection;
use super::{Headset, Runtime};
use crate::driver::Driver;
use crate::gl::Screen;
use crate::workspace::{Leaving, Workspace};
use crate::{Error, HeadsetOptions, Image};

/// The way to a user's headset. The work outlives its runtime: the window is then an ordinary one, until the
/// runtime is back.
pub struct Connection {
    pub headset: Option<Headset>,
    options: HeadsetOptions,
    reconnection: Option<Reconnection>,
    /// What the editor was last told of the panels.
    dialog: Option<&'static str>,
    is_typing: bool,
}

impl Connection {
    pub fn start(
        runtime: Runtime,
        screen: &Screen,
        options: HeadsetOptions,
        driver: &mut Driver,
    ) -> Result<Self, Error> {
        let headset = Headset::start(runtime, screen, &options)?;
        if options.passthrough && !headset.offers_passthrough() {
            driver.send(Input::Notice { text: "This runtime offers no passthrough".into() });
        }
        if options.guide {
            driver.send(Input::Guide);
        }
        Ok(Self {
            headset: Some(headset),
            options,
            reconnection: None,
            dialog: None,
            is_typing: false,
        })
    }

    /// Returns whether the editor has been ticked, and both eyes' pictures if they were asked for.
    pub fn frame(
        &mut self,
        driver: &mut Driver,
        workspace: &mut Workspace,
        screen: &Screen,
        read_back: bool,
    ) -> (bool, Option<Image>) {
        self.reconnect(screen);
        let is_offered = self.headset.as_ref().is_some_and(Headset::offers_passthrough);
        let passthrough = &mut workspace.panels.passthrough;
        *passthrough = is_offered.then_some(passthrough.unwrap_or(self.options.passthrough));
        let outcome = self.headset.as_mut().map(|it| it.frame(driver, workspace, read_back));
        let frame = match outcome {
            Some(Ok(frame)) if frame.exit => {
                // SteamVR kills a program soon after this, so the journal is on the disk first.
                driver.settle();
                let headset = self.leave("The headset session has ended", driver, screen);
                headset.into_iter().for_each(Headset::stop);
                screen.gl.activate().ok();
                workspace.panels.leave(Leaving::Quit);
                frame
            }
            Some(Ok(frame)) => {
                self.follow_panels(driver, workspace);
                frame
            }
            Some(Err(error)) => {
                let headset = self.leave(&format!("The headset is lost ({error})"), driver, screen);
                self.reconnection = Some(Reconnection::start(headset.map(Headset::into_instance)));
                screen.gl.activate().ok();
                <_>::default()
            }
            None => <_>::default(),
        };
        if std::mem::replace(&mut workspace.mirroring, self.headset.is_some())
            != workspace.mirroring
        {
            screen.wait_for_monitor(!workspace.mirroring);
        }
        (frame.ticked, frame.eyes)
    }

    /// A dialog brings the board up, and a text field the keyboard.
    fn follow_panels(&mut self, driver: &mut Driver, workspace: &Workspace) {
        let dialog = workspace.panels.dialog_title();
        let is_worn = !driver.scene().wands.is_empty();
        if is_worn && std::mem::replace(&mut self.dialog, dialog) != dialog && dialog.is_some() {
            driver.send(Input::Board { shown: true });
        }
        let is_typing = workspace.is_typing_on_board() && driver.scene().room.board.is_some();
        if std::mem::replace(&mut self.is_typing, is_typing) != is_typing {
            driver.send(Input::Typing { is_typing });
        }
    }

    fn leave(&mut self, why: &str, driver: &mut Driver, screen: &Screen) -> Option<Headset> {
        self.headset.as_mut()?.let_go(driver);
        screen.gl.activate().ok();
        driver.send(Input::Focus { focused: true });
        driver.send(Input::Notice { text: format!("{why}. Carry on in this window.") });
        self.headset.take()
    }

    fn reconnect(&mut self, screen: &Screen) {
        match self.reconnection.as_ref().map(Reconnection::poll) {
            None | Some(Err(TryRecvError::Empty)) => {}
            Some(Err(TryRecvError::Disconnected)) => self.reconnection = None,
            Some(Ok(runtime)) => {
                self.headset = Headset::start(runtime, screen, &self.options).ok();
                self.reconnection = self.headset.is_none().then(|| Reconnection::start(None));
            }
        }
    }
}
