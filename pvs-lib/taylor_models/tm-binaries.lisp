;;; -*- Mode: Lisp -*-
;;; Keeps the ground evaluator's state out of the binaries in which PVS caches theories.
;;;
;;; Whenever PVS saves a library, it writes the binary of each loaded theory anew. One written after
;;; the evaluator ran holds half of the evaluator's notes, which can crash a later PVS. The binary
;;; of such a theory is left as it was: at worst, PVS typechecks the theory again.

(in-package :pvs)

(defun tm--evaluated? (theory)
  (some #'(lambda (decl) (and (const-decl? decl) (eval-info decl))) (all-decls theory)))

(defun tm--keep-binaries ()
  (let ((write (fdefinition 'write-object-file)))
    (setf (fdefinition 'write-object-file)
          #'(lambda (theory &rest others)
              (unless (tm--evaluated? theory) (apply write theory others))))
    write))

;; PVS may load this file many times, and DEFVAR wraps the function only once. A PVS with which this
;; has not been checked stays as it is.
(defvar *tm--write-object-file*
  (when (and (member *pvs-version* '("8.1" "8.0") :test #'equal)
             (equal (lisp-implementation-type) "SBCL"))
    (handler-case (tm--keep-binaries)
      (error (cause)
        (format t "~&*** Warning: the patch tm-binaries.lisp did not load: ~a~%"
                (substitute #\Space #\Newline (princ-to-string cause)))))))
