(* ---- The statement ends here. Coq checks the rest, so it needs no trust. ---- *)

Unset Lia Cache.
Unset Nia Cache.

Lemma step_facts B N a r b1 b0 c t :
  2 <= B -> B * B <= N -> a = Z.sqrt (N / (B * B)) -> r = N / (B * B) - a * a ->
  b1 = N / B mod B -> b0 = N mod B -> c = B * (B * r + b1) + b0 -> t = Z.sqrt N - B * a ->
  N = B * B * a * a + c /\ c = B * (B * r + b1) + b0 /\ 1 <= a /\ 0 <= r <= 2 * a /\
  0 <= b1 < B /\ 0 <= b0 < B /\ 0 <= t < B /\
  (2 * B * a + t) * t <= c < (2 * B * a + t + 1) * (t + 1).
Proof.
  intros HB HN Ha Hr Hb1 Hb0 Hc Ht.
  pose proof (Z.div_mod N B ltac:(lia)). pose proof (Z.mod_pos_bound N B ltac:(lia)).
  pose proof (Z.div_mod (N / B) B ltac:(lia)) as H1. rewrite Z.div_div in H1 by lia.
  pose proof (Z.mod_pos_bound (N / B) B ltac:(lia)). rewrite <- Hb1, <- Hb0 in *.
  assert (1 <= N / (B * B)) by (apply Z.div_le_lower_bound; lia).
  pose proof (Z.sqrt_spec (N / (B * B)) ltac:(lia)) as Hn. pose proof (Z.sqrt_nonneg (N / (B * B))).
  pose proof (Z.sqrt_spec N ltac:(nia)) as Hs. cbv zeta in Hn, Hs. rewrite <- Ha in *.
  assert (HNc : N = B * B * a * a + c) by (subst c r; nia).
  assert (scale : forall x y, 0 <= x <= y -> 0 <= B * x <= B * y) by (clear - HB; nia).
  pose proof (scale r (2 * a) ltac:(lia)).
  pose proof (scale (B * r + b1) (B * (2 * a + 1) - 1) ltac:(lia)). clear scale.
  assert (0 <= c < B * B * (2 * a + 1)) by lia.
  assert (0 <= B * a) by (apply Z.mul_nonneg_nonneg; lia). assert (0 <= N) by (clear - HB HN; nia).
  assert (B * a <= Z.sqrt N) by (apply Z.sqrt_le_square; lia).
  assert (Z.sqrt N < B * (a + 1)) by (apply Z.sqrt_lt_square; lia).
  assert (1 <= a) by (destruct (Z.eq_dec a 0) as [-> |]; lia).
  replace (Z.sqrt N) with (B * a + t) in Hs by lia. repeat split; lia.
Qed.

(* Leaves a goal about the parts of a step and its true digit t, of which HN says how they make N. *)
Ltac to_step B N := intros ? a r b1 b0 c t;
  destruct (step_facts B N a r b1 b0 c t) as (HN & Hc & ? & ? & ? & ? & Ht & ?);
  [try reflexivity; (assumption || lia) .. |]; clearbody t c b0 b1 r a.

(* Whether nothing inside x is still to be split into cases. *)
Ltac plain x := lazymatch x with
  | context [if _ then _ else _] => fail | context [_ / _] => fail
  | context [Z.min _ _] => fail | context [Z.max _ _] => fail | _ => idtac end.
Ltac constant x := lazymatch isZcst x with true => idtac end.

Lemma quotient_is x y k : y * k <= x < y * (k + 1) -> x / y = k.
Proof. intros. symmetry. apply Z.div_unique_pos with (r := x - y * k); lia. Qed.

Lemma quotient_facts x y : 0 < y -> y * (x / y) <= x < y * (x / y) + y.
Proof. intros. pose proof (Z.div_mod x y). pose proof (Z.mod_pos_bound x y). lia. Qed.

Lemma quotient_near x y low high : 0 < y ->
  (y * low <= x -> low <= x / y) /\ (x < y * high -> x / y < high).
Proof. split; intro; [apply Z.div_le_lower_bound | apply Z.div_lt_upper_bound]; lia. Qed.

(* The same where a reciprocal k / d, with both parts known, scales the quotient. *)
Lemma scaled_near x y k d low high : 0 < y -> 0 < k -> 0 < d ->
  (y * ((d * low + k - 1) / k) <= x -> low <= x / y * k / d) /\
  (x < y * ((d * high + k - 1) / k) -> x / y * k / d < high).
Proof.
  intros Hy Hk Hd. destruct (quotient_near x y ((d * low + k - 1) / k) ((d * high + k - 1) / k) Hy).
  destruct (quotient_near (x / y * k) d low high Hd) as [Hlow Hhigh].
  pose proof (quotient_facts (d * low + k - 1) k Hk). pose proof (quotient_facts (d * high + k - 1) k Hk).
  split; intro; [apply Hlow | apply Hhigh]; clear Hlow Hhigh; generalize dependent (x / y);
    generalize dependent ((d * low + k - 1) / k); generalize dependent ((d * high + k - 1) / k); nia.
Qed.

Ltac name_quotient x y := let q := fresh "q" in
  pose proof (quotient_facts x y ltac:(nia)); set (q := x / y) in *; clearbody q.

(* One case for each value from k on that x / y can have. *)
Ltac each_quotient x y k := let next := eval vm_compute in (k + 1) in
  lazymatch next with 64 => fail | _ => idtac end;
  destruct (Z_lt_le_dec x (y * next));
  [try (exfalso; lia); rewrite (quotient_is x y k) by lia
  | first [exfalso; lia | each_quotient x y next]].

Ltac each_branch :=
  match goal with
  | |- context [Z.min ?x ?y] => plain x; plain y;
      destruct (Z.le_ge_cases x y); [rewrite (Z.min_l x y) by lia | rewrite (Z.min_r x y) by lia]
  | |- context [Z.max ?x ?y] => plain x; plain y;
      destruct (Z.le_ge_cases x y); [rewrite (Z.max_r x y) by lia | rewrite (Z.max_l x y) by lia]
  | |- context [if ?test then _ else _] => plain test;
      lazymatch test with
      | ?x <? ?y => destruct (Z.ltb_spec x y)
      | ?x <=? ?y => destruct (Z.leb_spec x y)
      | _ => destruct test eqn:? end; cbv iota
  end; try (exfalso; lia).

Ltac each_digit t k := let next := eval vm_compute in (k + 1) in
  destruct (Z.eq_dec t k); [subst t | first [exfalso; lia | each_digit t next]].

(* If the rule is now one quotient, it is enough to hold that to the two ends of the contract. *)
Ltac last_quotient x y :=
  lazymatch goal with
  | |- context [?low <= Z.max 0 (Z.min _ (x / y)) <= ?high] =>
    destruct (quotient_near x y low (high + 1)); [lia | generalize dependent (x / y); intros; lia]
  | |- context [?low <= Z.max 0 (Z.min _ (x / y * ?k / ?d)) <= ?high] => constant k; constant d;
    let H := fresh in assert (H := scaled_near x y k d low (high + 1) ltac:(lia) eq_refl eq_refl);
    repeat match type of H with context [y * (?u / k)] =>
      let value := eval vm_compute in (u / k) in change (u / k) with value in H end;
    generalize dependent (x / y * k / d); intros; lia
  end.

Ltac closed x := tryif (match x with context [?v] => is_var v end) then fail else idtac.

(* Whatever the cases so far have left with no unknown in it gets its value. *)
Ltac compute_known := match goal with
  | |- context [if ?test then _ else _] => closed test;
    let value := eval vm_compute in test in change test with value; cbv iota
  | |- context [?x / ?y] => closed x; closed y;
    let value := eval vm_compute in (x / y) in change (x / y) with value
  end.

(* A quotient that picks a branch or an entry of a table goes first, as each case drops the others. *)
Ltac each_entry := match goal with |- context [if ?test then _ else _] =>
  match test with context [?x / ?y] => plain x; plain y;
    tryif constant y then fail else each_quotient x y 0 end
  end.

(* Cases on the true digit and on each quotient leave linear arithmetic. *)
Ltac by_cases t := each_digit t 0;
  repeat first
    [ match goal with |- ?condition = true -> _ => plain condition; intro; try (exfalso; lia) end
    | compute_known
    | each_entry
    | match goal with |- context [?x / ?y] => plain x; plain y;
        first [constant y; name_quotient x y | last_quotient x y | each_quotient x y 0] end
    | lazymatch goal with
      | |- context [_ / _] => each_branch
      | |- context [if _ then _ else _] => each_branch
      | _ => first [lia | each_branch] end ];
  lia.

(* An estimate that is t or t + 1 leaves no unknown of its own in the tests that correct it. *)
Ltac each_near_digit x y t := lazymatch goal with |- context [if _ then _ else _] =>
  let H := fresh in assert (H : x / y = t \/ x / y = t + 1) by
    (destruct (quotient_near x y t (t + 2)); [lia | generalize dependent (x / y); intros; lia]);
  destruct H as [-> | ->] end.

(* Each quotient is named and bounded, and the rest is left to nonlinear arithmetic. *)
Ltac by_products B a t :=
  assert ((t + 1) * (t + 1) <= B * B) by (apply Z.mul_le_mono_nonneg; lia);
  pose proof (Z.square_nonneg t); pose proof (Z.mul_le_mono_nonneg_l B (2 * a) B);
  repeat first
    [ match goal with |- ?condition = true -> _ => plain condition; intro end
    | match goal with |- context [?x / ?y] => plain x; plain y;
        first [each_near_digit x y t
              | pose proof (quotient_near x y t (t + 2)); name_quotient x y] end
    | each_branch ];
  repeat split; first [lia | nia].
