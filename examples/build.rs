//! Builds a network that has no plan, reads why, and exports the plan of a way out:
//! `cargo run --no-default-features --example build`.

use std::io::{Write, stdout};

use ptss::{ExportFormat, FlowBuilder, LinkBuilder, Network, Options, Relief};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut builder = Network::builder().slot("2 ms").capacity(10);
    for camera in ["gate", "quay", "yard"] {
        let video = FlowBuilder::new(camera).ends(camera, "gateway");
        builder = builder.link(LinkBuilder::new(camera, "gateway"));
        builder = builder.flow(video.rate(4).deadline("40 ms"));
    }
    let outcome = builder.build()?.plan(&Options::default());

    let mut out = stdout().lock();
    for reason in outcome.reason_details() {
        writeln!(out, "{:?} at {:?}", reason.kind(), reason.nodes())?;
    }
    for way in outcome.way_out_details() {
        if let Relief::ScaleRates { scale, .. } = way.relief() {
            writeln!(out, "At {scale} of the rates, there is a plan.")?;
            for file in way.plan().export(ExportFormat::Csv)?.files() {
                writeln!(out, "{}:\n{}", file.name(), file.text())?;
            }
        }
    }
    Ok(())
}
