(* The least power of the radix by which x must be divided to leave at most k digits. *)
Fixpoint unit_below (fuel : nat) (x bound radix : Z) : Z :=
  match fuel with
  | O => 1
  | S rest => if x <? bound then 1 else radix * unit_below rest (x / radix) bound radix
  end.
Definition unit_of (x k radix : Z) : Z := unit_below (Z.to_nat x) x (radix ^ k) radix.
