;; Types each of $TRIGGERS and a Tab into a Rust buffer, and saves it.  -*- lexical-binding: t -*-
(package-initialize)
(require 'yasnippet)
;; Emacs has no Rust mode of its own. This one would spoil any line that it is asked to indent.
(define-derived-mode rust-mode prog-mode "Rust"
  (setq-local indent-line-function (lambda () (indent-line-to 3))))
(yas-global-mode 1)
(when (file-exists-p "snippets.el")
  (load (expand-file-name "snippets.el")))
(switch-to-buffer "solution")
(rust-mode)
(dolist (trigger (split-string (getenv "TRIGGERS")))
  (execute-kbd-macro (concat trigger "\t"))
  (goto-char (point-max))
  (insert "\n"))
(let ((coding-system-for-write 'utf-8-unix))
  (write-region nil nil "expanded.rs"))
