//! The benchmarks of `cargo bench`. `docs/performance.md` has the figures.

// Derived code calls the kernel by its package's name.
extern crate kernel as nominal_kernel;

mod derived_types;
mod editing;
mod growth;
mod homework;
mod kernel_operations;
mod many_names;
mod notation;
mod prelude;
mod programs;
mod round_trip;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() {
    divan::main();
}
