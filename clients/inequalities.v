(* Each of these is proved by psatz with CSDP, and by none of its other means.
   clients/run relies on the form of the Proof lines. *)
Require Import Reals Psatz.
Open Scope R_scope.

Lemma am_gm_2 : forall x y : R, x^2 + y^2 >= 2*x*y.
Proof. intros. psatz R 2. Qed.

Lemma pair_products : forall x y z : R, x^2 + y^2 + z^2 >= x*y + y*z + z*x.
Proof. intros. psatz R 2. Qed.

Lemma square_of_sum : forall x y z : R, 3*(x^2 + y^2 + z^2) >= (x + y + z)^2.
Proof. intros. psatz R 2. Qed.

Lemma positive_quadratic : forall x y : R, x^2 + x*y + y^2 + 1 > x + y.
Proof. intros. psatz R 2. Qed.

Lemma quartic_tangent : forall x : R, x^4 - 4*x + 3 >= 0.
Proof. intros. psatz R 4. Qed.

Lemma cyclotomic : forall x : R, x^4 + x^3 + x^2 + x + 1 > 0.
Proof. intros. psatz R 4. Qed.

Lemma muirhead_4 : forall x y : R, x^4 + y^4 >= x^3*y + x*y^3.
Proof. intros. psatz R 4. Qed.

Lemma quartic_form : forall x y : R, 2*x^4 + 2*x^3*y - x^2*y^2 + 5*y^4 >= 0.
Proof. intros. psatz R 4. Qed.

Lemma am_gm_4 : forall x y : R, x^4 + y^4 + 2 >= 4*x*y.
Proof. intros. psatz R 4. Qed.

Lemma cauchy_schwarz : forall a b c d : R, (a^2 + b^2)*(c^2 + d^2) >= (a*c + b*d)^2.
Proof. intros. psatz R 4. Qed.

Lemma quartic_products : forall x y z : R, x^4 + y^4 + z^4 >= x*y*z*(x + y + z).
Proof. intros. psatz R 4. Qed.

Lemma sextic_tangent : forall x : R, x^6 - 6*x + 5 >= 0.
Proof. intros. psatz R 6. Qed.

Lemma disc_sum : forall x y : R, x^2 + y^2 <= 1 -> 2*(x + y) <= 3.
Proof. intros. psatz R 2. Qed.

Lemma circle_product : forall x y : R, x^2 + y^2 = 1 -> 2*x*y <= 1.
Proof. intros. psatz R 2. Qed.

Lemma plane_distance : forall x y z : R, x + y + z = 1 -> 3*(x^2 + y^2 + z^2) >= 1.
Proof. intros. psatz R 2. Qed.

Lemma sphere_sum : forall x y z : R, x^2 + y^2 + z^2 = 1 -> (x + y + z)^2 <= 3.
Proof. intros. psatz R 2. Qed.

Lemma far_point : forall x y : R, x^2 + y^2 <= 1 -> (x - 3)^2 + y^2 > 1.
Proof. intros. psatz R 2. Qed.

Lemma cubic_tangent : forall x : R, x >= 0 -> x^3 + 2 >= 3*x.
Proof. intros. psatz R 3. Qed.

Lemma muirhead_3 : forall x y : R, x >= 0 -> y >= 0 -> x^3 + y^3 >= x^2*y + x*y^2.
Proof. intros. psatz R 3. Qed.

Lemma discriminant : forall a b c x : R, a*x^2 + b*x + c = 0 -> b^2 >= 4*a*c.
Proof. intros. psatz R 4. Qed.

Lemma hyperbola : forall x y : R, 0 <= x -> 0 <= y -> x*y = 1 -> x + y >= 2.
Proof. intros. psatz R 2. Qed.

Lemma disc_quartic : forall x y : R, x^2 + y^2 <= 1 -> x^4 + y^4 <= 1.
Proof. intros. psatz R 4. Qed.

Lemma am_gm_3_variables : forall x y z : R, x^4 + y^4 + z^4 + 1 >= 4*x*y*z.
Proof. intros. psatz R 4. Qed.

Lemma motzkin : forall x y : R, (x^2 + y^2 + 1)*(x^4*y^2 + x^2*y^4 - 3*x^2*y^2 + 1) >= 0.
Proof. intros. psatz R 8. Qed.
