//! Putting a file in place.

#[test]
fn a_write_protected_file_is_not_replaced() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let mut permissions = file.as_file().metadata().unwrap().permissions();
    permissions.set_readonly(true);
    file.as_file().set_permissions(permissions).unwrap();
    let error = tugcad_exchange::write_atomically(file.path(), b"new").unwrap_err();
    assert!(error.to_string().contains("write-protected"));
    assert_eq!(std::fs::read(file.path()).unwrap(), b"");
}
