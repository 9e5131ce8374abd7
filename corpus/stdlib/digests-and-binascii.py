import binascii
import hashlib

digest = hashlib.sha256(b"a")
digest.update(b"bc")
print(digest.hexdigest(), hashlib.md5(b"abc").hexdigest(), hashlib.new("sha1").hexdigest())
print(binascii.b2a_base64(b"any"), binascii.a2b_base64("YW4="), binascii.crc32(b"abc"))
print(binascii.hexlify(b"\x01\xff", "-"), binascii.a2b_uu(binascii.b2a_uu(b"text")))
