//! What a workload asks of the stub. Without the `counting` feature this is no code at all.

use core::sync::atomic::{AtomicU32, Ordering::Relaxed};

use cortex_m_semihosting::hprintln;

const COUNTS: bool = cfg!(feature = "counting");
const PAINT: u32 = 0xC5C5_C5C5;
const PAINTED_WORDS: usize = 1024;

static BYTES: AtomicU32 = AtomicU32::new(0);
static TRANSACTIONS: AtomicU32 = AtomicU32::new(0);

fn add(counter: &AtomicU32, amount: u32) {
    counter.store(counter.load(Relaxed) + amount, Relaxed);
}

pub fn written(bytes: usize) {
    if COUNTS {
        add(&BYTES, bytes as u32);
        add(&TRANSACTIONS, 1);
    }
}

/// Starts the counts again, after a workload has set the scene.
pub fn restart() {
    if COUNTS {
        [&BYTES, &TRANSACTIONS].iter().for_each(|counter| counter.store(0, Relaxed));
    }
}

/// Reports the size of a value under a name.
pub fn size<T>(name: &str, value: &T) {
    if COUNTS {
        hprintln!("{} {}", name, size_of_val(value));
    }
}

/// Runs a workload, and reports the counts and how deep its stack went.
#[inline(always)]
pub fn around(workload: fn() -> bool) -> bool {
    if !COUNTS {
        return workload();
    }
    let top = cortex_m::register::msp::read() as *mut u32;
    // SAFETY: this is free stack, and nothing interrupts. The loops call nothing, so they use none of it.
    let (succeeded, words) = unsafe {
        let mut depth = PAINTED_WORDS;
        while depth > 0 {
            top.sub(depth).write_volatile(PAINT);
            depth -= 1;
        }
        let succeeded = core::hint::black_box(workload)();
        depth = PAINTED_WORDS;
        while depth > 0 && top.sub(depth).read_volatile() == PAINT {
            depth -= 1;
        }
        (succeeded, depth)
    };
    hprintln!("bytes {}\ntransactions {}", BYTES.load(Relaxed), TRANSACTIONS.load(Relaxed));
    hprintln!("stack {}", words * 4);
    succeeded
}
