<template>
  <section class="panel" aria-label="Machine" />
</template>
