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
    let wanted = name.to_lowercase().replace('_', "-");
    let Some(code) = Code::ALL.iter().find(|code| code.as_str() == wanted) else {
        let scored = Code::ALL
            .iter()
            .map(|code| (strsim::osa_distance(&wanted, code.as_str()), code.as_str()));
        let nearest = scored.min().filter(|(distance, _)| *distance <= 3);
        let advice = nearest.map_or("`cn explain` lists them".to_owned(), |(_, code)| {
            format!("did you mean `{code}`?")
        });
        return Err(format!("there is no diagnostic code `{name}`; {advice}"));
    };
    output::write(code.explanation().as_bytes());
    Ok(Status::Success)
}
