use derex::regex;

fn main() {
    let date = regex!("(?<month>[0-9]{2})(?:-(?<day>[0-9]{2}))?").captures("07").unwrap().groups();
    let _ = date.dya;
    let _: &str = date.day;
}
