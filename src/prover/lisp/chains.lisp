;;; Says what each formula of the user's own theories rests on. Loaded after shortcuts.lisp.
;;;
;;; PVS's own word will not do: a proof from an axiom is "complete", and one from NASALib is not.

(in-package :pvs)

(defvar *tm2pvs-believed* '() "The libraries whose lemmas count as proved, by name.")
(defvar *tm2pvs-settled* '() "The theories of the scratch folder that need no proof again, by name.")

(defun tm2pvs-own? (theory)
  (and (tm2pvs-scratch? (context-path theory))
       (not (member (string (id theory)) *tm2pvs-settled* :test #'string=))))

(defun tm2pvs-believed? (theory)
  (let ((folder (context-path theory)))
    (if (tm2pvs-scratch? folder)
        (not (tm2pvs-own? theory))
        (member (first (last (pathname-directory folder))) *tm2pvs-believed* :test #'equal))))

;; The axioms that PVS writes for a datatype or a nonempty type are part of the logic.
(defun tm2pvs-assumed? (formula)
  (and (axiom? formula)
       (not (rectype-theory? (module formula)))
       (not (typep (generated-by formula) '(or (and symbol (not null)) recursive-type type-decl)))))

(defun tm2pvs-fault (node proved-now)
  (when (and (formula-decl? node) (not (assumption? node)))
    (cond ((axiom? node) (and (tm2pvs-assumed? node) "axiom"))
          ((tm2pvs-believed? (module node)) nil)
          ((and (tm2pvs-own? (module node)) (not (member (module node) proved-now))) "unproved")
          ((not (proved? node)) "unproved"))))

;; These can act without being named: all but the formulas and constants that the user wrote, and
;; their TCCs. Of those, one that shows a type to be nonempty serves all that follows.
(defun tm2pvs-ambient? (decl)
  (flet ((named? (decl) (and (typep decl '(or formula-decl const-decl)) (not (generated-by decl)))))
    (if (tcc? decl)
        (or (existence-tcc? decl) (not (named? (generated-by decl))))
        (not (typep decl '(or formula-decl const-decl))))))

;; proveit passes over a datatype in a file of its own, whose TCCs are in the theories made for it.
(defun tm2pvs-with-tccs (theory)
  (if (recursive-type? theory)
      (remove nil (list (adt-theory theory) (adt-map-theory theory) (adt-reduce-theory theory)))
      (list theory)))

(defun tm2pvs-imports (theory)
  (mapcan (lambda (name) (tm2pvs-with-tccs (get-theory name))) (get-immediate-usings theory)))

;; A theory stands for all that acts on those that import it.
(defun tm2pvs-needs (node)
  (let ((theory (if (datatype-or-module? node) node (module node))))
    (append (unless (eq node theory) (tm2pvs-uses node theory))
            (when (and (module? theory) (not (tm2pvs-believed? theory)))
              (append (with-context theory (tm2pvs-imports theory))
                      (remove-if-not #'tm2pvs-ambient?
                                     (ldiff (all-decls theory) (member node (all-decls theory)))))))))

(defun tm2pvs-followed? (node)
  (typecase node
    (datatype-or-module (not (from-prelude? node)))
    ((or declaration importing) (and (module node) (not (from-prelude? (module node)))))))

;; A table from each node that leads to a fault to the nearest faulty formula.
(defun tm2pvs-blame (theories)
  (let ((users (make-hash-table :test #'eq))
        (blamed (make-hash-table :test #'eq))
        (pending (mapcan (lambda (theory) (copy-list (provable-formulas theory))) theories))
        (reached '()))
    (dolist (node pending) (setf (gethash node users) '()))
    (loop while pending
          do (let ((node (pop pending)))
               (when (tm2pvs-fault node theories)
                 (setf (gethash node blamed) node)
                 (push node reached))
               (dolist (needed (remove-if-not #'tm2pvs-followed? (tm2pvs-needs node)))
                 (unless (nth-value 1 (gethash needed users)) (push needed pending))
                 (push node (gethash needed users)))))
    (loop while reached
          do (setq reached
                   (loop for node in reached
                         append (loop for user in (gethash node users)
                                      unless (gethash user blamed)
                                        do (setf (gethash user blamed) (gethash node blamed))
                                        and collect user))))
    blamed))

(defun tm2pvs-report-chains (theories)
  (let ((blamed (tm2pvs-blame theories)) (*print-pretty* nil))
    (dolist (theory theories)
      (dolist (formula (provable-formulas theory))
        (let ((cause (gethash formula blamed)))
          (format t "~&*** tm2pvs: chain ~a.~a ~:[sound~;~:*~{~a ~a.~a~}~]~%" (id theory) (id formula)
                  (and cause (list (tm2pvs-fault cause theories) (id (module cause)) (id cause)))))))))

;; Called in a process that proves a file with all that it imports from its own folder.
(defun tm2pvs-follow-chains ()
  (setq *tm2pvs-believed* (uiop:read-file-lines "believed.txt")
        *tm2pvs-settled* (uiop:read-file-lines "settled.txt"))
  (tm2pvs-wrap 'imported-theories-in-theories
               (lambda (collect names)
                 (mapcan #'tm2pvs-with-tccs (remove-if-not #'tm2pvs-own? (funcall collect names)))))
  (tm2pvs-wrap 'install-prooflite-scripts
               (lambda (install file theory &rest others)
                 (unless (rectype-theory? (get-theory theory)) (apply install file theory others))))
  (tm2pvs-wrap 'proveit-status-proof-theories
               (lambda (summarize theories formulas)
                 (tm2pvs-say "*** tm2pvs: summing up")
                 (tm2pvs-report-chains theories)
                 (funcall summarize theories formulas))))
