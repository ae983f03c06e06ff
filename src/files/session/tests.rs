use tempfile::TempDir;

use super::*;

const TEXT: &str = "// Mine\n(version: 1, name: \"Shop\")\n";

fn desk() -> (TempDir, StateFolder, PathBuf) {
    let folder: TempDir = TempDir::new().unwrap();
    let (state, path) = (StateFolder::at(&folder.path().join("state")), folder.path().join("shop.ron"));
    fs::write(&path, TEXT).unwrap();
    (folder, state, path)
}

fn name_in(path: &Path) -> String {
    crate::files::open(path).unwrap().scenario.name
}

#[test]
fn a_file_changed_on_disk_is_overwritten_only_when_confirmed() {
    let (_folder, state, path) = desk();
    let (mut session, _) = Session::open(&state, &path).unwrap();
    session.save(&path, &Scenario::named("Ours"), Overwrite::IfSafe).unwrap();
    assert!(!session.is_changed_on_disk());

    fs::write(&path, "(version: 1, name: \"Theirs\")").unwrap();
    fs::File::open(&path).unwrap().set_modified(SystemTime::UNIX_EPOCH).unwrap();
    assert!(session.is_changed_on_disk());
    assert_eq!(session.save(&path, &Scenario::named("Ours"), Overwrite::IfSafe), Err(NotSaved::ChangedOnDisk));
    assert_eq!(name_in(&path), "Theirs");

    session.save(&path, &Scenario::named("Ours"), Overwrite::Confirmed).unwrap();
    assert_eq!((name_in(&path).as_str(), session.is_changed_on_disk()), ("Ours", false));
}

#[test]
fn a_second_planner_is_noticed_until_the_first_one_closes() {
    let (folder, state, path) = desk();
    let (mut first, _) = Session::open(&state, &path).unwrap();
    first.save(&path, &Scenario::named("First"), Overwrite::IfSafe).unwrap();
    let (mut second, _) = Session::open(&state, &folder.path().join("state/../shop.ron")).unwrap();
    assert_eq!((first.is_open_elsewhere(), second.is_open_elsewhere()), (false, true));
    assert_eq!(second.save(&path, &Scenario::named("Second"), Overwrite::IfSafe), Err(NotSaved::OpenElsewhere));
    drop(first);
    assert_eq!(second.save(&path, &Scenario::named("Second"), Overwrite::IfSafe), Ok(()));
}

#[test]
fn a_new_name_takes_the_comments_and_replaces_nothing_unasked() {
    let (folder, state, path) = desk();
    let mut session: Session = Session::untitled(&state, "// An example\n(version: 1)");
    assert_eq!(session.save(&path, &Scenario::named("New"), Overwrite::IfSafe), Err(NotSaved::Exists));
    let copy: PathBuf = folder.path().join("copy.ron");
    session.save(&copy, &Scenario::named("New"), Overwrite::IfSafe).unwrap();
    assert!(fs::read_to_string(&copy).unwrap().starts_with("// An example\n"));
    assert_eq!(session.path(), Some(copy.as_path()));

    Session::open(&state, &path).unwrap();
    Session::open(&state, &copy).unwrap();
    assert_eq!(state.recent(), [copy, path]);
}

#[test]
fn unsaved_edits_are_offered_once_their_planner_is_gone_and_until_they_are_saved() {
    let (_folder, state, path) = desk();
    let (session, _) = Session::open(&state, &path).unwrap();
    session.keep_unsaved(|| Scenario::named("Earlier"));
    session.keep_unsaved(|| Scenario::named("Latest"));
    drop(session);

    let [recovery] = &Recovery::all_in(&state)[..] else { panic!("one copy is expected") };
    assert!(recovery.is_of(&path));
    let (mut session, scenario) = Session::recover(&state, recovery).unwrap();
    assert_eq!((recovery.name.as_str(), scenario.name.as_str(), name_in(&path).as_str()), ("Latest", "Latest", "Shop"));
    assert!(Recovery::all_in(&state).is_empty() && Session::recover(&state, recovery).is_err());

    session.save(&path, &scenario, Overwrite::IfSafe).unwrap();
    drop(session);
    assert!(Recovery::all_in(&state).is_empty());
    assert!(fs::read_to_string(&path).unwrap().starts_with("// Mine\n"));
}

#[test]
fn recovered_edits_do_not_overwrite_a_file_that_has_changed_since() {
    let (_folder, state, path) = desk();
    Session::open(&state, &path).unwrap().0.keep_unsaved(|| Scenario::named("Edited"));
    fs::write(&path, "(version: 1, name: \"Theirs\")").unwrap();
    let (mut session, scenario) = Session::recover(&state, &Recovery::all_in(&state)[0]).unwrap();
    assert_eq!(session.save(&path, &scenario, Overwrite::IfSafe), Err(NotSaved::ChangedOnDisk));
    drop(session);
    Recovery::all_in(&state)[0].discard();
    assert!(Recovery::all_in(&state).is_empty());
}

#[test]
fn a_failed_save_keeps_the_unsaved_edits() {
    let (folder, state, _) = desk();
    let mut session: Session = Session::untitled(&state, "");
    session.keep_unsaved(|| Scenario::named("Edited"));
    let saved = session.save(&folder.path().join("gone/shop.ron"), &Scenario::named("Edited"), Overwrite::IfSafe);
    assert!(matches!(saved, Err(NotSaved::Failed(bad)) if bad.cause == "not saved: its folder does not exist"));
    drop(session);
    assert_eq!(Recovery::all_in(&state).len(), 1);
}
