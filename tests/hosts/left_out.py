"""The command's tests that do not run under Wine, by the reason."""

LEFT_OUT = {
    "are about POSIX's signals and process groups": """
        failing.a_compiler_that_fails failing.a_closed_pipe failing.a_program_ends_with_its_pipe
        failing.a_signal_while_compiling failing.a_signal_while_writing
        failing.an_ignored_signal_stays_ignored running.a_signal_reaches_the_program
        stopping.the_compilers_children_end_too stopping.a_launcher_with_a_group_of_its_own_ends_too
        stopping.a_compiler_that_ignores_the_signal_is_killed
        stopping.the_compiler_does_not_outlive_a_killed_command
        units.a_failure_or_a_signal_ends_every_compiler
    """,
    "are about POSIX's terminals": """
        commodore.the_screen_takes_keys_and_restores_the_terminal
        commodore.a_low_terminal_follows_what_changes commodore.a_pipe_gets_the_last_picture
        diagnostics.a_run_warns_only_on_a_terminal_and_then_every_time
        stopping.a_launcher_may_ask_at_the_terminal usage.colour_is_only_for_a_terminal
    """,
    "are about POSIX's modes, devices, named pipes and ulimit": """
        caching.the_cache_is_private caching.damage_is_repaired
        emitting.streams_are_written_in_place emitting.links_and_permissions_survive
        failing.a_cache_that_fills failing.a_disk_that_fills_midway
        headers.a_header_without_end_is_given_up running.the_stack_limit_is_raised
    """,
    "are about programs for POSIX alone": """
        posix_modules.a_file_is_written_whole_or_not_at_all
        posix_modules.text_that_waits_in_a_file_is_never_lost_in_silence
        posix_modules.a_link_to_a_folder_is_never_entered
        posix_modules.a_signal_a_closed_input_and_a_zone lean_output.only_a_native_target_runs
        workflows.the_example_is_built_quickly workflows.values_cross_both_ways
        workflows.what_goes_wrong_names_the_package workflows.branches_run_at_once
        workflows.datasets_and_commits workflows.fixed_folders_need_a_launcher
        workflows.a_dry_run_runs_nothing
    """,
    "need names that no file has on Windows, or a program without .exe": """
        building.a_script_without_extension_is_not_replaced
        dependencies.names_for_both_tools dependencies.names_for_make dependencies.names_for_ninja
        dependencies.the_target_is_checked_too diagnostics.json_holds_any_bytes_and_any_number
        linking.a_command_may_have_dots_in_its_name
        quoting.comments_and_names_stay_inert_in_a_library
        quoting.a_name_and_a_string_come_back_as_they_were
        quoting.a_dependency_file_gives_make_no_command
    """,
    "count on Linux's 64-bit long, its large stack, or its lists of folders": """
        c_glue.a_kept_pointer_is_refused_where_the_sizes_differ
        c_hints.each_mistake_has_its_code_and_hint
        caching.a_header_that_the_environment_brings_in_is_seen
        caching.the_folders_of_the_environment_are_watched failing.no_c_compiler
        quick.reals_and_recursion_come_out_the_same
    """,
    "test the library's own object, which `run` keeps only on POSIX": """
        quick.an_edit_leaves_the_library_compiled
    """,
    "would apply, but Wine hides Linux's symbolic links and redirected files": """
        caching.a_link_in_place_of_the_cache_is_not_used
        caching.a_compiler_behind_a_launcher_is_watched emitting.an_input_is_never_overwritten
        formatting.a_folder_means_its_tangor_files
        formatting.a_file_keeps_its_mode_and_links_and_is_written_only_to_change
        linking.a_link_finds_what_is_beside_its_target linking.the_target_is_the_last_place_to_look
        linking.an_import_may_be_a_link linking.a_target_tells_the_language
    """,
    "would apply, but need Linux's libraries and tools, sanitizers, or a later GCC": """
        building.strict_c_and_cxx_compilers_have_nothing_to_say
        caching.a_changed_linked_file_is_seen cycles.generated_games_do_the_same_on_the_machine
        headers.bind_agrees_with_clang headers.cc65_tells_its_macros
        headers.what_is_missing_is_one_error_at_the_import
        headers.a_forgotten_library_is_an_error_at_the_import
        headers.an_extern_that_nothing_defines_is_an_error_there
        headers.the_cache_follows_headers_libraries_and_packages
        headers.a_module_finds_its_header_and_tells_the_build
        running.laws_passes_over_values_that_the_operator_fails_on
        side_files.a_build_for_debugging_is_reproducible side_files.gcov_reads_what_coverage_leaves
        side_files.side_files_stay_and_name_no_temporary_folder
    """,
}
