;;; Loaded into PVS before proveit starts. Loads the patches where they are known to work.
;;; It changes nothing in PVS itself, and must load in any version on any Lisp.

(in-package :pvs)

(defvar *tm2pvs-patched* nil "Whether the patches are loaded, as they are in an image.")

(defun tm2pvs-say (text)
  (format t "~&~a~%" text)
  (finish-output))

(defun tm2pvs-version ()
  (format nil "PVS ~a on ~a ~a" *pvs-version* (lisp-implementation-type) (lisp-implementation-version)))

(defun tm2pvs-greet ()
  (tm2pvs-say (format nil "*** tm2pvs: ~a" (tm2pvs-version))))

;; A PVS that is half patched proves nothing. The driver starts another, without patches.
(defun tm2pvs-decline (cause)
  (terpri) ; Lisp may have left a line open on another stream.
  (tm2pvs-say (format nil "*** tm2pvs: unpatched ~a" (substitute #\Space #\Newline cause)))
  (bye 1))

(defun tm2pvs-try (file action)
  (handler-case (funcall action)
    (error (cause) (tm2pvs-decline (format nil "the patch ~a did not load: ~a" file cause)))))

(defun tm2pvs-start (versions files &rest flags)
  (unless (and (member *pvs-version* versions :test #'equal)
               (equal (lisp-implementation-type) "SBCL"))
    (tm2pvs-decline (format nil "tm2pvs's patches have not been checked with ~a" (tm2pvs-version))))
  (unless *tm2pvs-patched*
    (dolist (file files) (tm2pvs-try file (lambda () (load file))))
    (setq *tm2pvs-patched* t))
  (tm2pvs-try "shortcuts.lisp" 'tm2pvs-compile-quickly)
  (tm2pvs-try "hook.lisp" (lambda () (apply 'tm2pvs-begin flags))))
