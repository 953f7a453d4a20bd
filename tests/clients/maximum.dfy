// The greatest element of an array, and a lemma by induction. All of it is right.
method Maximum(a: array<int>) returns (best: int)
  requires a.Length > 0
  ensures forall k :: 0 <= k < a.Length ==> a[k] <= best
{
  best := a[0];
  var i := 1;
  while i < a.Length
    invariant 1 <= i <= a.Length
    invariant forall k :: 0 <= k < i ==> a[k] <= best
  {
    if a[i] > best {
      best := a[i];
    }
    i := i + 1;
  }
}

function Double(n: nat): nat
{
  if n == 0 then 0 else Double(n - 1) + 2
}

lemma DoubleIsSum(n: nat)
  ensures Double(n) == n + n
{
  if n > 0 {
    DoubleIsSum(n - 1);
  }
}
