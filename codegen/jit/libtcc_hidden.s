/* Keeps the names of libtcc.symbols out of the shared library's exports. */
.hidden libtcc_variables, libtcc_variables_end
.hidden tcc_compile_string, tcc_delete, tcc_get_symbol, tcc_new, tcc_relocate
.hidden tcc_set_error_func, tcc_set_options, tcc_set_output_type

.section .note.GNU-stack, "", %progbits
