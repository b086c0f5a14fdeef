;;; Loaded into PVS before proveit starts. Nothing here touches the typechecker,
;;; the prover or the summary, and proveit gives the same verdicts without it.

(in-package :pvs)

(defun tm2pvs-say (text)
  (format t "~&~a~%" text)
  (finish-output))

(defun tm2pvs-wrap (name wrapper)
  (let ((original (fdefinition name)))
    (setf (fdefinition name)
          (lambda (&rest arguments) (apply wrapper original arguments)))))

;; Whenever PVS saves a library, it writes the binary of each loaded theory anew. One written after
;; the ground evaluator ran holds half of the evaluator's notes, and crashes every later PVS.
(defun tm2pvs-keep-binaries-clean ()
  (tm2pvs-wrap 'write-object-file
               (lambda (write theory &rest others)
                 (unless (some (lambda (decl) (and (const-decl? decl) (eval-info decl)))
                               (all-decls theory))
                   (apply write theory others)))))

;; Proves the theories named on the next line of input as proveit does, and returns them.
(defun tm2pvs-prove-next ()
  (tm2pvs-say "*** tm2pvs: waiting")
  (let* ((line (or (read-line *standard-input* nil) (bye 0)))
         (theories (mapcar #'get-typechecked-theory (split line #\,))))
    (dolist (theory theories)
      (install-prooflite-scripts (filename theory) (id theory) 0 t))
    (proveit-theories theories t nil)
    theories))

(defun tm2pvs-setup (&key resident)
  (tm2pvs-say (format nil "*** tm2pvs: PVS ~a on ~a ~a" *pvs-version*
                      (lisp-implementation-type) (lisp-implementation-version)))
  ;; The log tells the driver which theory is using the time, so no line may wait in a buffer.
  (setq *pvs-message-hook*
        (lambda (text) (unless *suppress-msg* (tm2pvs-say text))))
  (tm2pvs-keep-binaries-clean)
  (tm2pvs-wrap 'proveit-status-proof-theories
               (lambda (summarize theories formulas)
                 (loop
                   (tm2pvs-say "*** tm2pvs: summing up")
                   (let ((code (funcall summarize theories formulas)))
                     (unless resident (return code)))
                   (setq theories (tm2pvs-prove-next))))))
