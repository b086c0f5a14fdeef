;;; Spares PVS work that a batch does not need. Loaded after hook.lisp.
;;;
;;; PVS asks the file system about every import each time it looks a theory up, in case an editor
;;; has changed one. Under the driver a library stays as it was loaded.

(in-package :pvs)

;; Makes a function remember each answer but NIL. Of its arguments, KEY gives what the answer
;; depends on, or NIL if it is not to be remembered.
(defun tm2pvs-remember (name key)
  (let ((known (make-hash-table :test #'equal)))
    (tm2pvs-wrap name
                 (lambda (ask &rest arguments)
                   (let* ((place (apply key arguments))
                          (answer (or (and place (gethash place known))
                                      (multiple-value-list (apply ask arguments)))))
                     (when (and place (first answer)) (setf (gethash place known) answer))
                     (values-list answer))))))

(defun tm2pvs-folder-key (path)
  (and (pathnamep path)
       (null (pathname-name path))
       (eq (first (pathname-directory path)) :absolute)
       path))

;; A name can also mean a subfolder of the current one, or, unless it is on the library path,
;; whatever a LIBRARY declaration makes it.
(defun tm2pvs-library-key (library)
  (and (typecase library
         (symbol (assoc library (pvs-library-alist)))
         (string (eql (position #\/ library) 0))
         (t (tm2pvs-folder-key library)))
       (cons library *default-pathname-defaults*)))

(defun tm2pvs-scratch? (folder)
  (member (mismatch *tm2pvs-scratch* (pathname-directory folder) :test #'equal)
          (list nil (length *tm2pvs-scratch*))))

(defun tm2pvs-remember-libraries ()
  (dolist (name '(get-file-info uiop:directory-exists-p))
    (tm2pvs-remember name #'tm2pvs-folder-key))
  (dolist (name '(get-library-path get-library-reference get-workspace-session))
    (tm2pvs-remember name #'tm2pvs-library-key))
  (tm2pvs-remember 'current-context-path (lambda () *workspace-session*))
  (tm2pvs-remember 'parsed?
                   (lambda (theory)
                     (and (datatype-or-module? theory)
                          (member 'typechecked (status theory))
                          (context-path theory)
                          (not (tm2pvs-scratch? (context-path theory)))
                          theory)))
  ;; Starting the parser takes milliseconds, and a bare name needs none.
  (tm2pvs-wrap 'get-typechecked-theory
               (lambda (find name &rest others)
                 (let ((bare? (and (stringp name) (valid-pvs-id* name))))
                   (apply find (if bare? (intern name :pvs) name) others)))))

(defvar *tm2pvs-held* (make-hash-table :test #'eq) "The workspaces of an image, each with the files it holds.")

;; A theory's binary takes longer to write than its lemmas to prove, and so does its status in the
;; context file. The binaries of what an image holds are never read again.
(defun tm2pvs-skip-binaries ()
  (dolist (name '(write-object-files check-binfiles save-context update-context-proof-status))
    (tm2pvs-wrap name
                 (lambda (original &rest arguments)
                   (unless (tm2pvs-scratch? *default-pathname-defaults*)
                     (apply original arguments)))))
  (tm2pvs-wrap 'check-binfiles
               (lambda (check file)
                 (or (member file (gethash *workspace-session* *tm2pvs-held*) :test #'equal)
                     (funcall check file)))))

;; To call a proof complete, PVS walks all that it rests on. One formula that is not proved settles it.
(defvar *tm2pvs-walking* nil)

(defmethod pc-analyze* :before ((formula formula-decl))
  (when (and *tm2pvs-walking* (not (or (proved? formula) (axiom? formula) (assumption? formula))))
    (throw 'tm2pvs-walked "incomplete")))

(defun tm2pvs-shorten-walks ()
  (tm2pvs-wrap 'pc-complete
               (lambda (walk formula)
                 (let ((*tm2pvs-walking* t))
                   (catch 'tm2pvs-walked (funcall walk formula))))))

;; In a proof PVS prints each term that it typechecks, in case of an error. Laying that text out on
;; one line takes quadratic time.
(defmethod pc-typecheck :around ((term expr) &key &allow-other-keys)
  (let ((*pp-print-pretty* nil))
    (call-next-method)))

;; SBCL compiles each LET of a strategy in order to run it once.
(defun tm2pvs-interpret-strategies ()
  #+sbcl
  (let ((interpret (and (find-package :sb-eval) (find-symbol "EVAL-IN-NATIVE-ENVIRONMENT" :sb-eval))))
    (tm2pvs-wrap 'expr-eval
                 (lambda (evaluate form)
                   (if (and (fboundp interpret) (consp form) (eq (first form) 'let*))
                       (handler-bind ((warning #'muffle-warning))
                         (funcall interpret form (sb-kernel:make-null-lexenv)))
                       (funcall evaluate form))))))

;; For each text, even a bare name, the lexer fills a new table with an entry for every character
;; of Unicode. It always fills it alike, so one table serves all.
(defun tm2pvs-share-lexer-table ()
  (let ((first (sbrt::open-lexical-stream nil)))
    (setf (fdefinition 'sbrt::open-lexical-stream)
          (lambda (stream)
            (sbrt::make-lexical-stream
             :stream stream
             :readtable (sbrt::lexical-stream-readtable first)
             :stringbuffer (make-array 20 :element-type 'character :adjustable t :fill-pointer t))))))

;; The first evaluation compiles the checker, which gains nothing from PVS's (speed 3).
;; This is called once the file is loaded, since LOAD undoes a proclamation as it ends.
(defun tm2pvs-compile-quickly ()
  (proclaim '(optimize (speed 1) (compilation-speed 2))))

;; PVS rewrites a theory's whole proof file after each script, which takes quadratic time.
(tm2pvs-wrap 'save-all-proofs
             (lambda (save &rest arguments)
               (when *tm2pvs-save-proofs* (apply save arguments))))
(tm2pvs-skip-binaries)
(tm2pvs-shorten-walks)
(tm2pvs-interpret-strategies)
(tm2pvs-share-lexer-table)
(tm2pvs-remember-libraries)
