;;; tangor.el --- Tangor's languages, with Eglot  -*- lexical-binding: t -*-

;;; Commentary:

;; Load this file from your init file.  Eglot is a part of Emacs 29 and later.

;;; Code:

(require 'eglot)

(define-derived-mode tangor-mode prog-mode "Tangor"
  "Major mode for Tangor, and the other languages that it reads."
  (setq-local comment-start "// ")
  (modify-syntax-entry ?/ ". 124b")
  (modify-syntax-entry ?* ". 23")
  (modify-syntax-entry ?\n "> b"))

(defun tangor-show-c ()
  "Show the C of the function at point."
  (interactive)
  (let ((result (jsonrpc-request
                 (eglot-current-server) :workspace/executeCommand
                 (list :command "tangor.showC"
                       :arguments (vector (eglot--TextDocumentPositionParams)))
                 ;; This sends any edit that is still waiting.
                 :deferred :workspace/executeCommand)))
    (with-current-buffer (get-buffer-create "*Tangor's C*")
      (erase-buffer)
      (insert (plist-get result :text))
      (c-mode)
      (display-buffer (current-buffer)))))

(add-to-list 'auto-mode-alist '("\\.\\(tg\\|bs\\|s64\\|scr\\)\\'" . tangor-mode))
(add-to-list 'interpreter-mode-alist '("tangor" . tangor-mode))
(add-to-list 'eglot-server-programs '(tangor-mode "tangor" "lsp"))
(add-hook 'tangor-mode-hook #'eglot-ensure)

(provide 'tangor)

;;; tangor.el ends here
