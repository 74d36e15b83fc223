//! Any bytes, in any format or none, are refused as data or give posets. The first byte is the format.

#![no_main]

use std::io::Cursor;

use posetgen::{Error, InputFormat, Poset, Result, Runtime, Sample};

fn read(format: u8, text: &[u8]) -> Result<()> {
    let format = InputFormat::ALL.get(usize::from(format % 32)).copied();
    let sample = Sample::from_text(Cursor::new(text.to_vec()), "input", format)?;
    sample.runtime(Runtime::default().threads(1)?).for_each(|_, poset| {
        if poset.n() <= 256 {
            assert_eq!(Poset::from_rows(poset.n(), poset.rows()).ok().as_ref(), Some(poset));
        }
        Ok(())
    })
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let [format, text @ ..] = bytes {
        let result = read(*format, text);
        assert!(matches!(result, Ok(()) | Err(Error::Data(_) | Error::Invalid(_))), "{result:?}");
    }
});
