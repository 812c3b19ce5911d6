" Types each of $TRIGGERS and a Tab into a Rust file, and saves it.
set encoding=utf-8
filetype plugin indent on
" Both engines want the Tab key.
if $ENGINE ==# 'ultisnips'
  let g:loaded_snips = 1
else
  let g:did_plugin_ultisnips = 1
  let g:did_after_plugin_ultisnips_after = 1
endif

function! Expand()
  let lines = []
  for trigger in split($TRIGGERS)
    execute 'edit! ' . trigger . '.rs'
    call feedkeys('i' . trigger . "\<Tab>\<Esc>", 'tx')
    let lines += getline(1, '$')
  endfor
  call writefile(lines, 'expanded.rs')
  qall!
endfunction
