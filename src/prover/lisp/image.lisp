;;; Saves PVS as a program, with its libraries loaded. Loaded after shortcuts.lisp.

(in-package :pvs)

;; What PVS's own start-up does that cannot be saved, and then what the script `pvs` asks for.
#+sbcl
(defun tm2pvs-resume ()
  (setq *package* (find-package :pvs))
  (BDD_bdd_init)
  (setq *default-pathname-defaults* (working-directory)
        uiop:*temporary-directory* (namestring *default-pathname-defaults*)
        *workspace-session* (get-workspace-session *default-pathname-defaults*))
  (handler-bind ((sb-ext:compiler-note #'muffle-warning))
    (eval (read-from-string (environment-variable "PVSEVALLOAD"))))
  (bye 1))

;; Leaves only the libraries' workspaces. The samples' own is about to be removed.
(defun tm2pvs-forget-samples ()
  (setq *all-workspace-sessions*
        (remove-if #'tm2pvs-scratch? *all-workspace-sessions* :key #'path)
        *workspace-stack* nil
        *last-proof* nil))

(defun tm2pvs-note-held-files ()
  (dolist (workspace *all-workspace-sessions*)
    (setf (gethash workspace *tm2pvs-held*)
          (loop for theory being the hash-values of (pvs-theories workspace)
                when (member 'typechecked (status theory)) collect (filename theory)))))

(defun tm2pvs-write-loaded-theories (file)
  (with-open-file (out file :direction :output)
    (dolist (workspace *all-workspace-sessions*)
      (loop with library = (first (last (pathname-directory (path workspace))))
            for theory being the hash-values of (pvs-theories workspace)
            when (member 'typechecked (status theory))
              do (format out "~a@~a~%" library (id theory))))))

(defun tm2pvs-write-loaded-folders (file)
  (with-open-file (out file :direction :output :external-format :utf-8)
    (dolist (workspace *all-workspace-sessions*)
      (when (plusp (hash-table-count (pvs-theories workspace)))
        (format out "~a~%" (uiop:native-namestring (path workspace)))))))

;; Runs proveit up to where it would exit, and writes `theories`, `folders` and `image` to FOLDER.
(defun tm2pvs-prove-and-save (folder)
  (let ((exit (fdefinition 'bye)))
    (setf (fdefinition 'bye)
          (lambda (&optional (code 0))
            (if (member code '(0 142))
                (throw 'tm2pvs-proved nil)
                (funcall exit code))))
    (catch 'tm2pvs-proved (proveit))
    (setf (fdefinition 'bye) exit))
  (tm2pvs-say "*** tm2pvs: saving")
  (tm2pvs-forget-samples)
  (tm2pvs-note-held-files)
  (tm2pvs-write-loaded-theories (merge-pathnames "theories" folder))
  (tm2pvs-write-loaded-folders (merge-pathnames "folders" folder))
  (close-pvs-log)
  #+sbcl (sb-ext:save-lisp-and-die (merge-pathnames "image" folder)
                                   :toplevel #'tm2pvs-resume
                                   :executable t
                                   :save-runtime-options t)
  (bye 1))
