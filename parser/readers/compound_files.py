"""Office's old container, which also holds any document or workbook that has a password."""


def is_compound(head: bytes) -> bool:
    return head.startswith(bytes.fromhex("d0cf11e0a1b11ae1"))


def is_encrypted(content: bytes) -> bool:
    return is_compound(content) and "EncryptedPackage".encode("utf-16-le") in content
