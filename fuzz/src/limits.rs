//! What one input may use. `scripts/fuzz` sets the time and the size of the stack.

use std::{alloc::System, mem, ptr};

use cap::Cap;

const MEGABYTE: usize = 1024 * 1024;

/// libFuzzer's own memory is not counted, and nothing is kept between inputs.
#[global_allocator]
static HEAP: Cap<System> = Cap::new(System, 256 * MEGABYTE);

/// Gives libFuzzer's crash handler a stack of its own. Without one, it cannot save the input that
/// overflowed the stack. It keeps the flag that it finds on the signal.
#[expect(unsafe_code, reason = "the standard library cannot set a signal stack")]
pub fn catch_stack_overflow() {
    let stack = libc::stack_t {
        ss_sp: vec![0_u8; MEGABYTE].leak().as_mut_ptr().cast(),
        ss_flags: 0,
        ss_size: MEGABYTE,
    };
    // SAFETY: the stack is never freed, and an action of all zeroes is the default one.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        action.sa_flags = libc::SA_ONSTACK;
        assert_eq!(libc::sigaltstack(&stack, ptr::null_mut()), 0);
        assert_eq!(libc::sigaction(libc::SIGSEGV, &action, ptr::null_mut()), 0);
    }
}
