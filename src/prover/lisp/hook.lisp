;;; Keeps the driver informed. Loaded after start.lisp. Nothing here touches the typechecker,
;;; the prover or the summary, and proveit gives the same verdicts without it.

(in-package :pvs)

(defvar *tm2pvs-resident* nil "Whether PVS takes more theories after its summary.")
(defvar *tm2pvs-save-proofs* nil "Whether PVS writes .prf files.")
(defvar *tm2pvs-scratch* nil "The directory of the theories to prove.")

(defun tm2pvs-wrap (name wrapper)
  (let ((original (fdefinition name)))
    (setf (fdefinition name)
          (lambda (&rest arguments) (apply wrapper original arguments)))))

;; Proves the theories named on the next line of input as proveit does, and returns them.
(defun tm2pvs-prove-next ()
  (tm2pvs-say "*** tm2pvs: waiting")
  (let* ((line (or (read-line *standard-input* nil) (bye 0)))
         (theories (mapcar #'get-typechecked-theory (split line #\,))))
    (dolist (theory theories)
      (install-prooflite-scripts (filename theory) (id theory) 0 t))
    (proveit-theories theories t nil)
    theories))

;; The declarations that DECL or its proof needs directly.
(defun tm2pvs-uses (decl theory)
  (append (refers-to decl)
          (remove-if-not #'tcc? (generated decl))
          (and (formula-decl? decl) (justification decl) (proof-refers-to decl))
          (loop for (nil nil nil reason) in (cdr (assoc decl (tcc-comments theory)))
                when (and (consp reason) (eq (first reason) 'subsumed))
                  collect (second reason))))

;; Tells the driver which formulas rest on which, so that a failure need not count against all.
;; An IMPORTING, a type or a judgement can act without being named, so all that follows uses it.
(defun tm2pvs-report-uses (theory)
  (let ((*print-pretty* nil) (ambient '()))
    (dolist (decl (all-decls theory))
      (let ((used (loop for other in (tm2pvs-uses decl theory)
                        when (and (declaration? other) (eq (module other) theory))
                          collect (id other))))
        (unless (or (formula-decl? decl) (const-decl? decl))
          (setq ambient (union used ambient)))
        (when (declaration? decl)
          (format t "~&*** tm2pvs: uses ~a ~a~{ ~a~}~%"
                  (id theory) (id decl) (union used ambient)))))))

(defun tm2pvs-sum-up (summarize theories formulas)
  (loop
    (tm2pvs-say "*** tm2pvs: summing up")
    (dolist (theory theories)
      (unless (every #'proved? (provable-formulas theory))
        (ignore-errors (tm2pvs-report-uses theory))))
    (let ((code (funcall summarize theories formulas)))
      (unless *tm2pvs-resident* (return code)))
    (setq theories (tm2pvs-prove-next))))

;; Called in each process, also in one that starts from an image.
(defun tm2pvs-begin (&key resident save-proofs)
  (setq *tm2pvs-resident* resident
        *tm2pvs-save-proofs* save-proofs
        *tm2pvs-scratch* (pathname-directory (truename *default-pathname-defaults*))))

;; The log tells the driver which theory is using the time, so no line may wait in a buffer.
(tm2pvs-wrap 'pvs-message
             (lambda (print &rest arguments)
               (apply print arguments)
               (unless *suppress-msg*
                 (fresh-line)
                 (finish-output))))
(tm2pvs-wrap 'proveit-status-proof-theories #'tm2pvs-sum-up)
