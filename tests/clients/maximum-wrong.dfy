// The marked lines fail, and no others.
method Maximum(a: array<int>) returns (best: int)
  requires a.Length > 0
{
  best := a[0];
  var i := 1;
  while i < a.Length
    invariant 1 <= i <= a.Length
    invariant forall k :: 0 <= k < i ==> a[k] <= best // FAILS
  {
    if a[i] < best {
      best := a[i];
    }
    i := i + 1;
  }
}

method Ends(a: array<int>) returns (sum: int)
  requires a.Length > 0
{
  sum := a[0];
  sum := sum + a[a.Length]; // FAILS
}
