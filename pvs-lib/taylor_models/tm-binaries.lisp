;;; -*- Mode: Lisp -*-
;;; Keeps the ground evaluator's state out of the binaries in which PVS caches theories.
;;;
;;; Whenever PVS saves a library, it writes the binary of each loaded theory anew. One written after
;;; the evaluator ran holds half of the evaluator's notes, which can crash a later PVS. The binary
;;; of such a theory is left as it was: at worst, PVS typechecks the theory again.

(in-package :pvs)

(defun tm--evaluated? (theory)
  (some #'(lambda (decl) (and (const-decl? decl) (eval-info decl))) (all-decls theory)))

;; PVS may load this file many times, and DEFVAR wraps the function only once.
(defvar *tm--write-object-file*
  (let ((write (fdefinition 'write-object-file)))
    (setf (fdefinition 'write-object-file)
          #'(lambda (theory &rest others)
              (unless (tm--evaluated? theory) (apply write theory others))))
    write))
