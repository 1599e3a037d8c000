//! One JavaScript runtime and its caps. It is given nothing that does I/O.

use std::{sync::Arc, time::Duration};

use dayboard_expression::{Env, EvalError, Scope};
use parking_lot::Mutex;
use rquickjs::{Ctx, Runtime};

use crate::{
    cpu_time,
    error::{Cause, Failure, Stop},
};

/// Processor time, so that a busy machine does not stop an innocent script.
pub(crate) const TIME_CAP: Duration = Duration::from_millis(250);
const MEMORY_CAP_MB: usize = 32;
/// A quarter of the stack of the threads that it runs on.
const STACK_CAP_KB: usize = 512;

pub(crate) struct Engine {
    context: rquickjs::Context,
    pub shared: Arc<Shared>,
}

/// What the engine's callbacks need. They cannot hold the engine, which holds them.
#[derive(Default)]
pub(crate) struct Shared {
    time: Mutex<Time>,
    /// That of the expression whose call is under way.
    env: Mutex<Option<Env>>,
    /// Kept here, because the script could catch it on the way out.
    budget_refusal: Mutex<Option<EvalError>>,
}

#[derive(Default)]
struct Time {
    left: Duration,
    /// On the clock of the thread that runs the script, and so only set for the length of a run.
    deadline: Option<Duration>,
    was_interrupted: bool,
}

impl Shared {
    pub fn env(&self) -> Option<Env> {
        self.env.lock().clone()
    }

    pub fn refuse(&self, limit: EvalError) {
        *self.budget_refusal.lock() = Some(limit);
    }

    fn must_interrupt(&self) -> bool {
        let mut time = self.time.lock();
        time.was_interrupted |= time
            .deadline
            .is_some_and(|deadline| cpu_time::of_this_thread() >= deadline);
        time.was_interrupted
    }
}

impl Engine {
    pub fn new() -> Result<Arc<Self>, Failure> {
        let shared = Arc::new(Shared::default());
        let watched = shared.clone();
        let context = Runtime::new().and_then(|runtime| {
            runtime.set_memory_limit(MEMORY_CAP_MB << 20);
            runtime.set_max_stack_size(STACK_CAP_KB << 10);
            runtime.set_interrupt_handler(Some(Box::new(move || watched.must_interrupt())));
            rquickjs::Context::full(&runtime)
        });
        let context = context.map_err(|_| host_failure("the JavaScript engine did not start"))?;
        Ok(Arc::new(Self { context, shared }))
    }

    /// Sets how long the runs from now on may take in all.
    pub fn allow(&self, time: Duration) {
        self.shared.time.lock().left = time;
    }

    pub fn run<T>(
        &self,
        env: Option<&Env>,
        work: impl for<'js> FnOnce(&Ctx<'js>) -> Result<T, Stop>,
    ) -> Result<T, Failure> {
        let shared = &self.shared;
        self.context.with(|ctx| {
            let left = shared.time.lock().left;
            if left.is_zero() {
                return Err(Failure {
                    cause: out_of_time(),
                    place: None,
                });
            }
            // The globals hold this engine's functions, and would keep it alive for ever.
            *shared.env.lock() = env.map(|env| Env {
                globals: Scope::default(),
                ..env.clone()
            });
            let deadline = cpu_time::of_this_thread() + left;
            shared.time.lock().deadline = Some(deadline);

            // Reading an exception can run the script's getters, so the clock is still on.
            let outcome = work(&ctx).map_err(|stop| self.explain(&ctx, stop));

            let mut time = shared.time.lock();
            time.deadline = None;
            time.left = deadline.saturating_sub(cpu_time::of_this_thread());
            match shared.budget_refusal.lock().take() {
                Some(limit) => Err(Failure {
                    cause: Cause::Host(limit),
                    place: None,
                }),
                None => outcome,
            }
        })
    }

    fn explain(&self, ctx: &Ctx<'_>, stop: Stop) -> Failure {
        let mut failure = match stop {
            Stop::Host(error) => Failure {
                cause: Cause::Host(error),
                place: None,
            },
            Stop::Engine(rquickjs::Error::Exception) => Failure::caught(ctx),
            Stop::Engine(rquickjs::Error::Allocation) => Failure {
                cause: out_of_memory(),
                place: None,
            },
            Stop::Engine(rquickjs::Error::WouldBlock) => {
                host_failure("context.js waits for something that never happens")
            }
            Stop::Engine(_) => host_failure("context.js gave a value of the wrong kind"),
        };
        if self.shared.time.lock().was_interrupted {
            failure.cause = out_of_time();
        } else if let Cause::Threw { kind, message } = &failure.cause {
            match (kind.as_str(), message.as_str()) {
                ("InternalError", "out of memory" | "string too long") => {
                    failure.cause = out_of_memory()
                }
                ("RangeError", "Maximum call stack size exceeded") => {
                    failure.cause = Cause::Cap(format!("{STACK_CAP_KB} KB of stack"));
                }
                _ => {}
            }
        }
        failure
    }
}

fn out_of_time() -> Cause {
    Cause::Cap(format!("{} ms of script time", TIME_CAP.as_millis()))
}

fn out_of_memory() -> Cause {
    Cause::Cap(format!("{MEMORY_CAP_MB} MB of script memory"))
}

fn host_failure(message: &str) -> Failure {
    Failure {
        cause: Cause::Host(EvalError::Failed(message.into())),
        place: None,
    }
}

#[cfg(all(test, any(target_os = "linux", target_os = "macos")))]
mod tests {
    use super::*;

    #[test]
    fn a_script_is_not_charged_while_its_thread_does_not_run() {
        // Long enough for the engine to look at the clock several times.
        const COUNT: &str = "{ let n = 0; while (n < 50000) n++; n }";
        let engine = Engine::new().ok().unwrap();
        engine.allow(TIME_CAP);

        let after_pause = engine.run(None, |ctx| {
            std::thread::sleep(TIME_CAP);
            Ok(ctx.eval::<u32, _>(COUNT)?)
        });
        assert_eq!(after_pause.ok(), Some(50_000));
        let next = engine.run(None, |ctx| Ok(ctx.eval::<u32, _>(COUNT)?));
        assert_eq!(next.ok(), Some(50_000));
    }
}
