//! `cn explain`.

use cn_core::Code;

use crate::{Status, output};

pub(crate) fn explain(name: Option<&str>) -> Result<Status, String> {
    let Some(name) = name else {
        for code in Code::ALL {
            let summary = code.explanation().lines().nth(2).unwrap_or_default();
            output::line(&format!("{:22}{:9}{summary}", code.as_str(), code.severity().as_str()));
        }
        return Ok(Status::Success);
    };
    let Some(code) = Code::named(&name.to_lowercase().replace('_', "-")) else {
        let advice = match Code::nearest(name, |_| true) {
            Some(code) => format!("did you mean `{}`?", code.as_str()),
            None => "`cn explain` lists them".to_owned(),
        };
        return Err(format!("there is no diagnostic code `{name}`; {advice}"));
    };
    output::write(code.explanation().as_bytes());
    Ok(Status::Success)
}
