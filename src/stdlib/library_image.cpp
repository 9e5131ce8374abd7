// Puts the image of the library's Python modules into the binary.

asm(".pushsection .rodata\n"
    ".balign 8\n"
    ".globl offside_library_image\n"
    ".hidden offside_library_image\n"
    "offside_library_image:\n"
    ".incbin \"" OFFSIDE_LIBRARY_IMAGE
    "\"\n"
    ".popsection\n");
