;;; -*- Mode: Lisp -*-
;;; Asks tm2pvs for certificates, and keeps what there is to say if the proof fails.

(in-package :pvs)

;; These outlive a step, since a proof takes many. Each command starts them afresh.
(defvar *tm--notes* nil "Why the attempts so far have failed, the latest first.")
(defvar *tm--found* nil "The certificates that the proof so far has used, the latest first.")

(defvar *tm--left* nil "The .tm text of the problem that the notes are about.")
(defvar *tm--answers* nil "What tm2pvs has answered, by the question.")

(defparameter *tm--note-width* 400)

(defun tm--note (control &rest arguments)
  (let ((text (format nil "~?" control arguments)))
    (pushnew (if (> (length text) *tm--note-width*)
                 (format nil "~a ..." (subseq text 0 *tm--note-width*))
                 text)
             *tm--notes* :test #'string=)))

(defun tm--give-up (control &rest arguments)
  (apply #'tm--note control arguments)
  (throw 'tm--unreadable nil))

(defun tm--print-notes (command)
  (dolist (note (reverse *tm--notes*))
    (format t "~&~a: ~a~%" command note)))

(defun tm--variable-name (position)
  (format nil "var~a_" position))

(defun tm--with-names (message variables)
  (loop for variable in variables for position from 0
        do (setq message (replace-all-str message (tm--variable-name position) (tm--text variable))))
  message)

(defun tm--run (problem arguments)
  (or (ignore-errors
        (uiop:run-program (list* "tm2pvs" "certify" arguments)
                          :input (list problem) :output :lines :ignore-error-status t))
      (tm--give-up "tm2pvs gave no answer. Is it on the PATH, and as new as this library?")))

(defun tm--answer (problem effort &rest options)
  "The lines that tm2pvs certify prints for the .tm text PROBLEM."
  (let ((question (list* problem "--effort" (format nil "~d" effort) options)))
    (unless (assoc question *tm--answers* :test #'equal)
      (push (cons question (tm--run problem (cdr question))) *tm--answers*))
    (cdr (assoc question *tm--answers* :test #'equal))))

(defun tm--certificate-in (answer)
  (and (equal (car answer) "certificate") (cadr answer)))
