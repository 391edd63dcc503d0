/* Marks the bounds of libtcc's zero-initialised variables. */
SECTIONS {
    .bss 0 : {
        libtcc_variables = .;
        *(.bss .bss.* COMMON)
        libtcc_variables_end = .;
    }
}
