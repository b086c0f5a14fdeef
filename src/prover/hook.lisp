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

;; Makes a function of a path remember what it found out about each folder.
(defun tm2pvs-remember-folders (name)
  (let ((known (make-hash-table :test #'equal)))
    (tm2pvs-wrap name
                 (lambda (ask path)
                   (if (and (pathnamep path)
                            (null (pathname-name path))
                            (eq (first (pathname-directory path)) :absolute))
                       (or (gethash (pathname-directory path) known)
                           (setf (gethash (pathname-directory path) known) (funcall ask path)))
                       (funcall ask path))))))

;; Proves the theories named on the next line of input as proveit does, and returns them.
(defun tm2pvs-prove-next ()
  (tm2pvs-say "*** tm2pvs: waiting")
  (let* ((line (or (read-line *standard-input* nil) (bye 0)))
         (theories (mapcar #'get-typechecked-theory (split line #\,))))
    (dolist (theory theories)
      (install-prooflite-scripts (filename theory) (id theory) 0 t))
    (proveit-theories theories t nil)
    theories))

(defun tm2pvs-setup (&key resident save-proofs)
  (tm2pvs-say (format nil "*** tm2pvs: PVS ~a on ~a ~a" *pvs-version*
                      (lisp-implementation-type) (lisp-implementation-version)))
  ;; The log tells the driver which theory is using the time, so no line may wait in a buffer.
  (setq *pvs-message-hook*
        (lambda (text) (unless *suppress-msg* (tm2pvs-say text))))
  ;; PVS rewrites a theory's whole proof file after each script, which takes quadratic time.
  (unless save-proofs
    (tm2pvs-wrap 'save-all-proofs (constantly nil)))
  ;; A theory's binary takes longer to write than its lemmas to prove, and this folder is scratch.
  (let ((scratch (truename *default-pathname-defaults*)))
    (tm2pvs-wrap 'write-object-files
                 (lambda (write &rest arguments)
                   (unless (uiop:subpathp (truename *default-pathname-defaults*) scratch)
                     (apply write arguments)))))
  ;; PVS asks the file system about the folder of every import each time it looks a theory up.
  (mapc #'tm2pvs-remember-folders '(get-file-info uiop:directory-exists-p))
  (tm2pvs-wrap 'proveit-status-proof-theories
               (lambda (summarize theories formulas)
                 (loop
                   (tm2pvs-say "*** tm2pvs: summing up")
                   (let ((code (funcall summarize theories formulas)))
                     (unless resident (return code)))
                   (setq theories (tm2pvs-prove-next))))))
