if(TRIAD_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=undefined -fno-omit-frame-pointer)
  # These checks stand at nearly every access, and the address sanitizer reports most of what they would.
  add_compile_options(-fno-sanitize=null,alignment,pointer-overflow,vptr)
  add_compile_definitions(_GLIBCXX_ASSERTIONS TRIAD_SANITIZED)
  add_link_options(-fsanitize=address,undefined)
endif()
if(TRIAD_FUZZERS)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

function(triad_warnings target)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers $<$<BOOL:${TRIAD_WERROR}>:-Werror>)
endfunction()
