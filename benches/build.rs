//! Compiles the Boost.MultiIndex driver when the `boost` feature is on.

const DRIVER: &str = "src/records/boost.cpp";

fn main() {
    println!("cargo::rerun-if-changed={DRIVER}");
    #[cfg(feature = "boost")]
    cc::Build::new()
        .cpp(true)
        .std("c++17")
        .opt_level(3)
        .define("NDEBUG", None)
        .file(DRIVER)
        .try_compile("boost_driver")
        .expect("the `boost` feature needs g++ and Boost's headers (Debian: g++, libboost-dev)");
}
